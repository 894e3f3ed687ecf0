package org.affectstream.core.signal;

import java.util.BitSet;
import java.util.List;

/**
 * A person's resting signal, against which a calibrated model measures them.
 *
 * @param stretches unbroken and usable, on the model's sites; found by {@link BaselineSearch}
 */
public record Baseline(List<Window> stretches) {
  public Baseline {
    stretches = List.copyOf(stretches);
  }

  /** The channels that were dead, and so are filled in throughout. */
  public BitSet filled() {
    return stretches.isEmpty() ? new BitSet() : stretches.get(0).filled();
  }

  /** With those channels made from the others. */
  public Baseline filling(BitSet channels) {
    return new Baseline(
        stretches.stream().map(each -> SphericalSpline.fill(each, channels)).toList());
  }

  /** The windows that fit in the stretches. There are none if all stretches are too short. */
  public List<Window> windows(Windowing windowing) {
    return stretches.stream().flatMap(stretch -> stretch.cut(windowing).stream()).toList();
  }
}
