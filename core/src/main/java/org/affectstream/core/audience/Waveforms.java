package org.affectstream.core.audience;

import org.affectstream.core.math.Matrices;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Resampler;
import org.affectstream.core.signal.Trace;
import org.affectstream.core.signal.Window;
import org.jspecify.annotations.Nullable;

/**
 * Brings a stretch of anyone's signal to the one form in which people are correlated: 2 s, 1-20 Hz,
 * 48 samples a second. An unusable channel counts as silent, unless over a quarter of them are.
 */
public final class Waveforms {
  public static final double SECONDS = 2;
  public static final int LENGTH = 96;
  public static final Band BAND = Band.of(1, 20);

  private static final Resampler RESAMPLER = Resampler.bandPass(BAND);

  private Waveforms() {}

  /** Shape [channels][LENGTH], in µV; null if too many channels are unusable. */
  public static double @Nullable [][] ofChannels(Window stretch) {
    if (!isUsable(stretch)) {
      return null;
    }
    double[][] waveforms = RESAMPLER.resample(stretch, LENGTH);
    for (int c = 0; c < waveforms.length; c++) {
      if (!isUsable(stretch.traces().get(c))) {
        waveforms[c] = new double[LENGTH];
      }
    }
    return waveforms;
  }

  /**
   * Shape [the stretch's length]: the channels mixed by the weights; null if too many are unusable.
   * Mixing comes first, so that one signal is resampled and not each channel.
   */
  public static double @Nullable [] mixed(Window stretch, double[] weights) {
    if (!isUsable(stretch)) {
      return null;
    }
    double[] mixed = new double[stretch.length()];
    for (int c = 0; c < weights.length; c++) {
      if (isUsable(stretch.traces().get(c))) {
        Matrices.addScaled(mixed, weights[c], stretch.microvolts(c));
      }
    }
    return mixed;
  }

  /** Shape [stretches][LENGTH], from what {@link #mixed} gave. Eight take no longer than one. */
  public static double[][] ofMixed(double[][] stretches, double rate) {
    return RESAMPLER.resample(stretches, rate, LENGTH);
  }

  private static boolean isUsable(Window stretch) {
    long unusable = stretch.traces().stream().filter(trace -> !isUsable(trace)).count();
    return 4 * unusable <= stretch.channelCount();
  }

  private static boolean isUsable(Trace trace) {
    return trace.fault().usable();
  }
}
