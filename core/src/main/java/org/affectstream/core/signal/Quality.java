package org.affectstream.core.signal;

/** What is wrong with one channel in one window, from nothing to the worst. */
public enum Quality {
  GOOD,
  /** Made from the other sites, for one model. A recorded channel never has this word. */
  INTERPOLATED,
  /** Strong hum at the mains frequency: a sign of poor contact. */
  HUM,
  /** Hum at 60 Hz when the mains frequency is set to 50, or the reverse. */
  WRONG_MAINS,
  BLINK,
  MUSCLE,
  FLAT,
  RAILED,
  LEAD_OFF,
  NON_FINITE;

  /** Whether a result may rest on such a channel. */
  public boolean usable() {
    return compareTo(FLAT) < 0;
  }

  public Quality worse(Quality other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
