package org.affectstream.core.report;

import java.util.List;
import java.util.Locale;

/**
 * Colours that readers with any common colour blindness can tell apart: Okabe and Ito's for
 * categories, Cynthia Brewer's blue-to-red and blues for values, and viridis for ordered curves.
 */
final class Palette {
  private static final int[] CATEGORIES = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x333333
  };
  private static final List<String> DASHES = List.of("none", "7 3", "2 2.5", "9 3 2 3");
  private static final int[] DIVERGING = {
    0x134b86, 0x2f79b5, 0x7ab6d6, 0xc7e0ed, 0xf7f7f7, 0xfbceb7, 0xe98b6e, 0xc43c3c, 0x8a0b25
  };
  private static final int[] BLUES = {0xf7fbff, 0xc6dbef, 0x6baed6, 0x2171b5, 0x08306b};
  private static final int[] VIRIDIS = {0x440154, 0x3b528b, 0x21918c, 0x5ec962, 0xd8c81a};

  /** How a curve is drawn. Dashes repeat what colour says, for print in grey. */
  record Stroke(String colour, String dashes) {}

  private Palette() {}

  static boolean hasColourForEach(int curves) {
    return curves <= CATEGORIES.length;
  }

  static Stroke stroke(int index, int count) {
    return hasColourForEach(count)
        ? new Stroke(hex(CATEGORIES[index]), DASHES.get(index % DASHES.size()))
        : new Stroke(blend(VIRIDIS, index / (count - 1.0)), "none");
  }

  /** For a value from -1 (blue) to 1 (red). */
  static String diverging(double value) {
    return blend(DIVERGING, (value + 1) / 2);
  }

  /** For a value from 0 (white) to 1 (dark blue). */
  static String sequential(double value) {
    return blend(BLUES, value);
  }

  private static String blend(int[] anchors, double share) {
    double place = Math.max(0, Math.min(1, share)) * (anchors.length - 1);
    int below = Math.min((int) place, anchors.length - 2);
    int colour = 0;
    for (int shift = 0; shift <= 16; shift += 8) {
      int from = (anchors[below] >> shift) & 0xff;
      int to = (anchors[below + 1] >> shift) & 0xff;
      colour |= (int) Math.round(from + (place - below) * (to - from)) << shift;
    }
    return hex(colour);
  }

  private static String hex(int colour) {
    return String.format(Locale.ROOT, "#%06x", colour);
  }
}
