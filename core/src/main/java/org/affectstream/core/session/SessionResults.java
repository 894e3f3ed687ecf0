package org.affectstream.core.session;

import org.affectstream.core.model.Model;
import org.affectstream.core.signal.BandEnergies;

/** Takes a session's results, in the order in which their windows end. */
public interface SessionResults {
  /** Whether {@link #bands} is wanted at all. */
  default boolean wantsBands() {
    return true;
  }

  void bands(WindowStamp stamp, BandEnergies energies);

  void features(WindowStamp stamp, Model model, WindowFeatures features);
}
