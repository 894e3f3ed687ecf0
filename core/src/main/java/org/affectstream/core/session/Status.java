package org.affectstream.core.session;

import org.affectstream.core.signal.Quality;

/** Whether a window gave a result, and if not, why. */
public enum Status {
  OK,
  CALIBRATING,
  NO_BASELINE,
  FLAT,
  RAILED,
  LEAD_OFF,
  NON_FINITE,
  MISSING_SITE,
  RATE_TOO_LOW,
  MODEL_FAILED,
  UNFAMILIAR,
  REJECTED;

  /** The status of a window with that fault. */
  static Status of(Quality fault) {
    return switch (fault) {
      case FLAT -> FLAT;
      case RAILED -> RAILED;
      case LEAD_OFF -> LEAD_OFF;
      case NON_FINITE -> NON_FINITE;
      default -> throw new IllegalArgumentException("Status: " + fault + " is not a fault");
    };
  }
}
