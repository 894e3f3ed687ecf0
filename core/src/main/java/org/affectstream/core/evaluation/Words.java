package org.affectstream.core.evaluation;

import java.util.List;
import java.util.Locale;

/** Small phrases for messages. */
final class Words {
  private static final int LISTED = 3;

  private Words() {}

  /** "1 trial", "2 trials". */
  static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** The first few, and how many more there are. */
  static String some(List<String> items) {
    return items.size() <= LISTED
        ? String.join(", ", items)
        : String.join(", ", items.subList(0, LISTED)) + " and " + (items.size() - LISTED) + " more";
  }

  static String score(double value) {
    return String.format(Locale.ROOT, "%.3f", value);
  }

  /** To three decimals at most, without trailing zeros. */
  static String number(double value) {
    return score(value).replaceFirst("\\.?0+$", "");
  }

  /** Without its folders, so that a model says nothing of the machine that trained it. */
  static String lastSegment(String path) {
    String trimmed = path.replaceFirst("[/\\\\]+$", "");
    return trimmed.substring(Math.max(trimmed.lastIndexOf('/'), trimmed.lastIndexOf('\\')) + 1);
  }
}
