package org.affectstream.ops.logging;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.apache.log4j.Layout;
import org.apache.log4j.spi.LoggingEvent;

/** Writes the time in UTC, level, class, message and stack trace, with every secret hidden. */
final class LineLayout extends Layout {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  @Override
  public String format(LoggingEvent event) {
    String logger = event.getLoggerName();
    StringBuilder text =
        new StringBuilder(
            String.format(
                "%s %-5s %s: %s%n",
                TIME.format(Instant.ofEpochMilli(event.getTimeStamp())),
                event.getLevel(),
                logger.substring(logger.lastIndexOf('.') + 1),
                event.getRenderedMessage()));
    String[] trace = event.getThrowableStrRep();
    if (trace != null) {
      for (String line : trace) {
        text.append(line).append(LINE_SEP);
      }
    }
    return Secrets.hidden(text.toString());
  }

  /** If this were true, the appender would write the stack trace itself, secrets included. */
  @Override
  public boolean ignoresThrowable() {
    return false;
  }

  @Override
  public void activateOptions() {}
}
