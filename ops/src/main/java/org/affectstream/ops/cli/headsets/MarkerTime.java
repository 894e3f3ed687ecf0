package org.affectstream.ops.cli.headsets;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.regex.Pattern;
import org.affectstream.core.base.InputException;
import org.affectstream.schemas.Times;

/** Reads {@code mark --at}. */
final class MarkerTime {
  /**
   * From 1973 to 2286: neither seconds since boot nor milliseconds since 1970 are in this range.
   */
  private static final Pattern EPOCH_SECONDS = Pattern.compile("[1-9]\\d{8,9}(\\.\\d{1,9})?");

  private static final Pattern DATE = Pattern.compile("\\d{4}-.*");
  private static final Pattern ZONED = Pattern.compile(".*T.*(Z|[+-]\\d\\d(:\\d\\d)?)");

  private MarkerTime() {}

  /** A date and time without a zone is in this computer's. */
  static Instant parse(String text) {
    if (EPOCH_SECONDS.matcher(text).matches()) {
      return Times.instant(new BigDecimal(text).movePointRight(6).longValue());
    }
    String iso = text.replace(' ', 'T');
    String expected =
        "--at must be a date and time, such as 2026-03-01T14:05:09.250Z, or seconds since 1970, which are now "
            + Instant.now().getEpochSecond()
            + "; got '"
            + text
            + "'";
    if (!DATE.matcher(iso).matches()) {
      throw new InputException(expected);
    }
    try {
      return ZONED.matcher(iso).matches()
          ? OffsetDateTime.parse(iso).toInstant()
          : LocalDateTime.parse(iso).atZone(ZoneId.systemDefault()).toInstant();
    } catch (DateTimeException e) {
      throw new InputException(expected, e);
    }
  }
}
