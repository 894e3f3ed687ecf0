package org.affectstream.core.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One channel over one window. Its spectrum and quality are worked out when first asked for, and
 * then serve the band energies and every model. Threads that race to do so get equal results.
 */
public final class Trace {
  private final Channel channel;
  private final double[] microvolts;
  private final double rate;
  private final double mains;
  private final boolean leadOff;
  private final boolean fromCounts;
  private final boolean filled;
  private @Nullable Spectrum spectrum;
  private @Nullable Quality fault;
  private volatile @Nullable Set<Quality> artifacts;

  Trace(Channel channel, double[] microvolts, double rate, double mains, boolean leadOff) {
    this(channel, microvolts, rate, mains, leadOff, false);
  }

  Trace(
      Channel channel,
      double[] microvolts,
      double rate,
      double mains,
      boolean leadOff,
      boolean fromCounts) {
    this(channel, microvolts, rate, mains, leadOff, fromCounts, false);
  }

  private Trace(
      Channel channel,
      double[] microvolts,
      double rate,
      double mains,
      boolean leadOff,
      boolean fromCounts,
      boolean filled) {
    this.filled = filled;
    this.fromCounts = fromCounts;
    this.channel = channel;
    this.microvolts = microvolts;
    this.rate = rate;
    this.mains = mains;
    this.leadOff = leadOff;
  }

  public Channel channel() {
    return channel;
  }

  /** Shape [length], unfiltered. Not a copy: do not change it. */
  public double[] microvolts() {
    return microvolts;
  }

  /** For several channels, {@link Window#spectra} is quicker. */
  public Spectrum spectrum() {
    Spectrum known = spectrum;
    return known == null ? spectra(List.of(this))[0] : known;
  }

  /** Of one window's traces. Those that are not yet known are transformed together. */
  static Spectrum[] spectra(List<Trace> traces) {
    Spectrum[] spectra = new Spectrum[traces.size()];
    List<double[]> unknown = new ArrayList<>();
    for (int c = 0; c < spectra.length; c++) {
      Spectrum known = traces.get(c).spectrum;
      if (known == null) {
        unknown.add(traces.get(c).microvolts);
      } else {
        spectra[c] = known;
      }
    }
    if (unknown.isEmpty()) {
      return spectra;
    }
    Trace first = traces.get(0);
    Spectrum[] found =
        SpectrumPlan.of(first.microvolts.length, first.rate, first.mains)
            .transform(unknown.toArray(new double[0][]));
    for (int c = 0, next = 0; c < spectra.length; c++) {
      if (spectra[c] == null) {
        spectra[c] = found[next++];
        traces.get(c).spectrum = spectra[c];
      }
    }
    return spectra;
  }

  /** What makes the channel unusable, or GOOD. */
  public Quality fault() {
    Quality known = fault;
    if (known == null) {
      known = Faults.of(microvolts, channel, rate, leadOff, fromCounts);
      fault = known;
    }
    return known;
  }

  /** Blinks, muscle and hum. An unusable channel has none. */
  public Set<Quality> artifacts() {
    Set<Quality> known = filled ? Set.of(Quality.INTERPOLATED) : artifacts;
    if (known == null) {
      known = fault().usable() ? Artifacts.of(spectrum(), channel.site(), mains) : Set.of();
      artifacts = known;
    }
    return known;
  }

  /** The worst thing wrong. */
  public Quality quality() {
    Quality worst = fault();
    for (Quality artifact : artifacts()) {
      worst = worst.worse(artifact);
    }
    return worst;
  }

  /** Other samples from the same channel. */
  Trace with(double[] otherMicrovolts) {
    return new Trace(channel, otherMicrovolts, rate, mains, leadOff, false, filled);
  }

  /** Samples that were made from other channels, in place of this one's. */
  Trace filledWith(double[] made) {
    Channel unlimited = Channel.unlimited(channel.label(), channel.site(), 1);
    return new Trace(unlimited, made, rate, mains, false, false, true);
  }

  public boolean isFilled() {
    return filled;
  }

  /** In µV, about the least-squares line, since dry electrodes drift. */
  public double peakToPeak() {
    int length = microvolts.length;
    double middle = (length - 1) / 2.0;
    double moment = 0;
    for (int i = 0; i < length; i++) {
      moment += (i - middle) * (microvolts[i] - microvolts[0]);
    }
    double slope = 12 * moment / (length * ((double) length * length - 1));
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < length; i++) {
      least = Math.min(least, microvolts[i] - slope * i);
      most = Math.max(most, microvolts[i] - slope * i);
    }
    return most - least;
  }
}
