package org.affectstream.producer.simulate;

/**
 * How plainly simulated people show their moods.
 *
 * @param strength of the planted effect, as a share of the plain one
 * @param sceneSeconds how long each mood lasts
 * @param rounds how many scenes of each mood a person of the study has
 * @param shared whether everyone has the same moods in the same order
 */
public record Staging(double strength, int sceneSeconds, int rounds, boolean shared) {
  /** Nearly every window can be told, so that a few minutes are enough to test a method. */
  public static final Staging PLAIN = new Staging(1, 6, 3, false);

  /** Single windows are often wrong, and scenes outlast the smoothing, as in real use. */
  public static final Staging SUBTLE = new Staging(0.45, 15, 2, false);

  /** The same, for people who watch one film. */
  public Staging together() {
    return new Staging(strength, sceneSeconds, rounds, true);
  }
}
