package org.affectstream.core.recording.text;

import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Reads yes and no as people and spreadsheets write them. */
public final class Booleans {
  private static final Set<String> YES =
      Set.of("true", "yes", "y", "1", "1.0", "x", "wahr", "vrai", "simulated");
  private static final Set<String> NO =
      Set.of("false", "no", "n", "0", "0.0", "", "falsch", "faux");

  private Booleans() {}

  /** Empty if it is neither. An empty cell is no. */
  public static Optional<Boolean> parse(String text) {
    String word = text.toLowerCase(Locale.ROOT);
    return YES.contains(word) || NO.contains(word)
        ? Optional.of(YES.contains(word))
        : Optional.empty();
  }
}
