package org.affectstream.producer.send;

import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** For messages that may come again and again during a long run. */
public final class TimeOfDay {
  private static final DateTimeFormatter FORMAT =
      DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT);

  private TimeOfDay() {}

  public static String now() {
    return FORMAT.format(LocalTime.now(ZoneId.systemDefault()));
  }
}
