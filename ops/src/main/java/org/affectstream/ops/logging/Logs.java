package org.affectstream.ops.logging;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.apache.log4j.Appender;
import org.apache.log4j.ConsoleAppender;
import org.apache.log4j.Level;
import org.apache.log4j.Logger;
import org.apache.log4j.RollingFileAppender;
import org.apache.log4j.WriterAppender;
import org.apache.log4j.helpers.LogLog;

/**
 * Where log lines go: nowhere, until a command names a file. {@code AFFECT_LOG=LEVEL} also puts
 * them on stderr.
 */
public final class Logs {
  private static final String OURS = "org.affectstream";
  private static final String FILE = "file";

  private Logs() {}

  static void configure() {
    // A log that cannot be written is no reason to put a stack trace on the terminal.
    LogLog.setQuietMode(true);
    String wanted = System.getenv("AFFECT_LOG");
    Logger.getRootLogger().setLevel(Level.toLevel(wanted, Level.WARN));
    // On every start, Streams warns about a setting for global stores, which the stages do not
    // have.
    Logger.getLogger("org.apache.kafka.streams.StreamsConfig")
        .setLevel(Level.toLevel(wanted, Level.ERROR));
    Logger.getLogger(OURS).setLevel(Level.toLevel(wanted, Level.INFO));
    if (wanted != null) {
      ConsoleAppender console = new ConsoleAppender();
      console.setTarget(ConsoleAppender.SYSTEM_ERR);
      attach(console);
    }
  }

  /** From now on, logs to {@code affect.log} in the folder; at 10 MB it rolls, and 3 are kept. */
  public static synchronized Path toFolder(Path folder) {
    Path file = folder.resolve("affect.log");
    closeFile();
    RollingFileAppender appender = new RollingFileAppender();
    appender.setName(FILE);
    appender.setFile(file.toAbsolutePath().toString());
    appender.setMaxFileSize("10MB");
    appender.setMaxBackupIndex(3);
    attach(appender);
    return file;
  }

  /** Lets go of the file, so that its folder can be deleted on any system. */
  public static synchronized void closeFile() {
    Logger root = Logger.getRootLogger();
    Appender appender = root.getAppender(FILE);
    if (appender != null) {
      root.removeAppender(appender);
      appender.close();
    }
  }

  private static void attach(WriterAppender appender) {
    appender.setLayout(new LineLayout());
    appender.setEncoding(StandardCharsets.UTF_8.name());
    appender.activateOptions();
    Logger.getRootLogger().addAppender(appender);
  }
}
