package org.affectstream.core.audience;

import java.util.List;
import org.affectstream.core.signal.Band;

/**
 * Something that is measured in each person during a scene.
 *
 * @param key its name in tables and JSON
 * @param words its name in a sentence
 * @param unit empty for a pure number
 */
public record Measure(String key, String words, String unit) {
  public static final Measure VALENCE = new Measure("valence", "valence", "");
  public static final Measure SMOOTHED_VALENCE =
      new Measure("smoothedValence", "smoothed valence", "");
  public static final Measure ASYMMETRY =
      new Measure("asymmetry", "frontal alpha asymmetry", "ln left/right");
  public static final Measure SYNCHRONY = new Measure("synchrony", "synchrony", "r");

  /** In the order of {@link Band#CLASSIC}. */
  public static final List<Measure> POWERS =
      Band.CLASSIC.stream()
          .map(band -> new Measure(band.name(), band.name() + " power", "dB"))
          .toList();

  private static final String SHARE = "share.";

  /** The share of a person's windows to which the model gave this label. */
  public static Measure shareOf(String label) {
    return new Measure(SHARE + label, "share of the label " + label, "");
  }

  public boolean isShare() {
    return key.startsWith(SHARE);
  }
}
