package org.affectstream.ops.logging;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.rolling.FixedWindowRollingPolicy;
import ch.qos.logback.core.rolling.RollingFileAppender;
import ch.qos.logback.core.rolling.SizeBasedTriggeringPolicy;
import ch.qos.logback.core.util.FileSize;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.slf4j.LoggerFactory;

/**
 * Where log lines go: nowhere, until a command names a file. {@code AFFECT_LOG=LEVEL} also puts
 * them on stderr.
 */
public final class Logs {
  private static final String OURS = "org.affectstream";
  private static final String FILE = "file";

  private Logs() {}

  static void configure(LoggerContext context) {
    String wanted = System.getenv("AFFECT_LOG");
    Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
    root.setLevel(Level.toLevel(wanted, Level.WARN));
    // On every start, Streams warns about a setting for global stores, which the stages do not
    // have.
    context
        .getLogger("org.apache.kafka.streams.StreamsConfig")
        .setLevel(Level.toLevel(wanted, Level.ERROR));
    context.getLogger(OURS).setLevel(Level.toLevel(wanted, Level.INFO));
    if (wanted != null) {
      ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
      console.setTarget("System.err");
      attach(context, console);
    }
  }

  /** From now on, logs to {@code affect.log} in the folder; at 10 MB it rolls, and 3 are kept. */
  public static synchronized Path toFolder(Path folder) {
    Path file = folder.resolve("affect.log");
    LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
    closeFile();
    RollingFileAppender<ILoggingEvent> appender = new RollingFileAppender<>();
    appender.setName(FILE);
    appender.setContext(context);
    appender.setFile(file.toString());

    FixedWindowRollingPolicy older = new FixedWindowRollingPolicy();
    older.setContext(context);
    older.setParent(appender);
    older.setFileNamePattern(
        file.toString().replace('\\', '/').replaceAll("[%()]", "\\\\$0") + ".%i");
    older.setMaxIndex(3);
    older.start();
    appender.setRollingPolicy(older);

    SizeBasedTriggeringPolicy<ILoggingEvent> bySize = new SizeBasedTriggeringPolicy<>();
    bySize.setContext(context);
    bySize.setMaxFileSize(new FileSize(10 * FileSize.MB_COEFFICIENT));
    bySize.start();
    appender.setTriggeringPolicy(bySize);
    attach(context, appender);
    return file;
  }

  /** Lets go of the file, so that its folder can be deleted on any system. */
  public static synchronized void closeFile() {
    Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    Appender<ILoggingEvent> appender = root.getAppender(FILE);
    if (appender != null) {
      root.detachAppender(appender);
      appender.stop();
    }
  }

  private static void attach(LoggerContext context, OutputStreamAppender<ILoggingEvent> appender) {
    PatternLayoutEncoder encoder =
        new PatternLayoutEncoder() {
          @Override
          public byte[] encode(ILoggingEvent event) {
            return Secrets.hidden(getLayout().doLayout(event)).getBytes(StandardCharsets.UTF_8);
          }
        };
    encoder.setContext(context);

    encoder.setPattern("%d{yyyy-MM-dd'T'HH:mm:ss.SSS'Z',UTC} %-5level %logger{0}: %msg%n");
    encoder.start();
    appender.setContext(context);
    appender.setEncoder(encoder);
    appender.start();
    context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(appender);
  }
}
