package org.affectstream.store.label;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives each trial its class, by what {@link StudyOptions#target} names. */
final class Target {
  /**
   * @param valence the class's, where it has one
   */
  record Outcome(String label, @Nullable Double valence) {}

  private static final String RATED = "rated-";
  private static final String VALENCE = "valence";

  private final String name;
  private final boolean numeric;
  private final boolean stimuliHaveValence;
  private final Map<String, String> firstSpellings = new HashMap<>();

  Target(StudyOptions options, List<MarkedTrial> trials) {
    numeric = options.numeric();
    name = options.target().toLowerCase(Locale.ROOT);
    stimuliHaveValence = trials.stream().anyMatch(trial -> trial.valence() != null);
  }

  /** Empty if the trial lacks it, or was rated at the scale's very middle. */
  Optional<Outcome> of(MarkedTrial trial) {
    if (name.equals("label")) {
      return Optional.of(trial.label())
          .filter(label -> !label.isEmpty())
          .map(label -> new Outcome(spelling(label), trial.valence()));
    }
    if (name.equals(VALENCE) && stimuliHaveValence) {
      return Optional.ofNullable(trial.valence())
          .map(valence -> new Outcome(plain(valence), valence));
    }
    String rated = name.startsWith(RATED) ? name.substring(RATED.length()) : name;
    if (numeric) {
      return Optional.ofNullable(trial.ratings().get(rated))
          .map(rating -> new Outcome(plain(rating), rated.equals(VALENCE) ? rating : null));
    }
    return Optional.ofNullable(trial.ratings().get(rated))
        .filter(rating -> rating != 0)
        .map(
            rating ->
                new Outcome(
                    rating > 0 ? "high" : "low",
                    rated.equals(VALENCE) ? Double.valueOf(Math.signum(rating)) : null));
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  /** Labels that differ only in letter case are one class, as in a study table. */
  private String spelling(String label) {
    String composed = Normalizer.normalize(label, Normalizer.Form.NFC);
    return firstSpellings.computeIfAbsent(composed.toLowerCase(Locale.ROOT), unused -> composed);
  }
}
