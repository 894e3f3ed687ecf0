package org.affectstream.core.signal;

/**
 * A way in which usable signal can be unlike EEG. {@link Oddities} gives each a size, on a scale of
 * natural logarithms that grows with the fault. Of several, the first is the likeliest cause.
 */
public enum Oddity {
  TOO_STRONG(2.3, "the signal is far stronger than in training: check the gain and the unit"),
  TOO_WEAK(2.3, "the signal is far weaker than in training: check the gain and the unit"),
  NOISY_SITE(0.8, "%s is far noisier than the other sites: check its contact"),
  QUIET_SITE(1.5, "%s is far weaker than the other sites: check its lead"),
  ALL_ALIKE(1.0, "all sites carry nearly one signal: check for bridges or a loose reference"),
  BRIDGED(0.8, "%s carry nearly one signal: check for a bridge of gel or sweat"),
  COPIED(6.0, "%s carry the same signal: check for a bridge, and the montage"),
  FLAT_SPECTRUM(0.9, "the spectrum is flat, like hiss: check that the headset is worn"),
  FAST_ACTIVITY(1.0, "most sites have strong hiss or muscle activity at 25-40 Hz"),
  UNRELATED(0.8, "the sites have nothing in common, like hiss: check that the headset is worn");

  private final double margin;
  private final String words;

  Oddity(double margin, String words) {
    this.margin = margin;
    this.words = words;
  }

  /** How far beyond the training windows' range another person's may lie. 2.3 is tenfold power. */
  public double margin() {
    return margin;
  }

  /**
   * No limit is lower than this. Neighbouring sites of some people differ by only 2 % of their
   * power, whether or not such a person was in training.
   */
  public double leastLimit() {
    return switch (this) {
      case BRIDGED -> 4.3;
      case ALL_ALIKE -> 2.3;
      default -> Double.NEGATIVE_INFINITY;
    };
  }

  /** Its size, from {@link Oddities#sizes}. */
  public double in(double[] sizes) {
    return sizes[place()];
  }

  @SuppressWarnings("EnumOrdinal") // The sizes are never stored, so the order may change.
  int place() {
    return ordinal();
  }

  String inWords(String sites) {
    return words.replace("%s", sites);
  }
}
