package org.affectstream.core.study;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.affectstream.core.base.Feedback;

/**
 * Makes names that differ only in letter case, width or a full stop at the end one name: the first
 * spelling met.
 */
final class Spellings {
  private final String column;
  private final Feedback feedback;
  private final Map<String, String> first = new HashMap<>();
  private final Set<String> told = new HashSet<>();

  Spellings(String column, Feedback feedback) {
    this.column = column;
    this.feedback = feedback;
  }

  String of(String name, String place) {
    String composed = Normalizer.normalize(name, Normalizer.Form.NFC);
    String usual =
        first.computeIfAbsent(
            Normalizer.normalize(name, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceFirst("\\.$", ""),
            key -> composed);
    if (!usual.equals(composed) && told.add(composed)) {
      feedback.warn(
          place + ": the " + column + " '" + composed + "' is taken to be '" + usual + "'");
    }
    return usual;
  }
}
