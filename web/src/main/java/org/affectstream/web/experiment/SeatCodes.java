package org.affectstream.web.experiment;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Locale;

/** The short codes with which a phone joins a seat: 8 signs of Crockford's base 32, so 40 bits. */
final class SeatCodes {
  private static final String SIGNS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
  private static final int LENGTH = 8;
  private static final SecureRandom RANDOM = new SecureRandom();

  private SeatCodes() {}

  static String fresh() {
    StringBuilder code = new StringBuilder();
    RANDOM.ints(LENGTH, 0, SIGNS.length()).forEach(sign -> code.append(SIGNS.charAt(sign)));
    return code.insert(LENGTH / 2, '-').toString();
  }

  /** In constant time. Case, dashes, spaces and letters that look like digits do not matter. */
  static boolean matches(String typed, String code) {
    return MessageDigest.isEqual(plain(typed), plain(code));
  }

  private static byte[] plain(String code) {
    return code.toUpperCase(Locale.ROOT)
        .replaceAll("[\\s\\p{Pd}]", "")
        .replace('O', '0')
        .replaceAll("[IL]", "1")
        .getBytes(StandardCharsets.UTF_8);
  }
}
