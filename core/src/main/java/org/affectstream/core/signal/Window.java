package org.affectstream.core.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.affectstream.core.math.Matrices;

/**
 * An unbroken stretch of signal in microvolts.
 *
 * @param firstSample its index in the session or recording
 * @param rate samples a second
 * @param traces one a channel, all of one length
 */
public record Window(long firstSample, double rate, List<Trace> traces) {
  public Window {
    traces = List.copyOf(traces);
  }

  /** A window at sample 0 from an array of shape [sites][length], which is not copied. */
  public static Window of(double rate, List<Site> sites, double[][] microvolts) {
    List<Trace> traces = new ArrayList<>();
    for (int c = 0; c < sites.size(); c++) {
      Channel channel = Channel.unlimited(sites.get(c).name(), sites.get(c), 1);
      traces.add(new Trace(channel, microvolts[c], rate, Layout.DEFAULT_MAINS_HZ, false));
    }
    return new Window(0, rate, traces);
  }

  public int channelCount() {
    return traces.size();
  }

  /** Samples on each channel. */
  public int length() {
    return microvolts(0).length;
  }

  public long endSample() {
    return firstSample + length();
  }

  /** Shape [length], unfiltered. Not a copy: do not change it. */
  public double[] microvolts(int channel) {
    return traces.get(channel).microvolts();
  }

  /** Shape [channels]. */
  public Spectrum[] spectra() {
    return Trace.spectra(traces);
  }

  /** Blinks, muscle and hum, on any channel. */
  public Set<Quality> artifacts() {
    spectra(); // all at once, before each trace asks for its own
    Set<Quality> found = EnumSet.noneOf(Quality.class);
    for (Trace trace : traces) {
      found.addAll(trace.artifacts());
    }
    return found;
  }

  /** The worst fault on any channel; GOOD when every channel is usable. */
  public Quality fault() {
    Quality worst = Quality.GOOD;
    for (Trace trace : traces) {
      worst = worst.worse(trace.fault());
    }
    return worst;
  }

  /** The channels that are unusable, as a new set. */
  public BitSet unusable() {
    return channelsThat(trace -> !trace.fault().usable());
  }

  /** The channels that were made from the others, as a new set. */
  public BitSet filled() {
    return channelsThat(Trace::isFilled);
  }

  private BitSet channelsThat(Predicate<Trace> are) {
    BitSet channels = new BitSet();
    for (int c = 0; c < traces.size(); c++) {
      channels.set(c, are.test(traces.get(c)));
    }
    return channels;
  }

  /** With the mean of those channels subtracted from each. */
  public Window referencedTo(int[] channels) {
    double[] mean = new double[length()];
    for (int channel : channels) {
      Matrices.addScaled(mean, 1.0 / channels.length, microvolts(channel));
    }
    return rebuilt(
        firstSample,
        c -> {
          double[] referenced = microvolts(c).clone();
          Matrices.addScaled(referenced, -1, mean);
          return referenced;
        });
  }

  /** Those channels, in that order. Their spectra stay shared with this window. */
  public Window select(int[] channels) {
    Trace[] selected = new Trace[channels.length];
    Arrays.setAll(selected, i -> traces.get(channels[i]));
    return new Window(firstSample, rate, List.of(selected));
  }

  /** The same channels with other samples, of shape [channels][any length]. */
  public Window withMicrovolts(double[][] microvolts) {
    return rebuilt(firstSample, c -> microvolts[c]);
  }

  /** The windows that fit, the first one starting where this one does. */
  public List<Window> cut(Windowing windowing) {
    int length = windowing.length(rate);
    List<Window> windows = new ArrayList<>();
    for (int start = 0; start + length <= length(); start += windowing.hop(rate)) {
      int from = start;
      windows.add(
          rebuilt(firstSample + from, c -> Arrays.copyOfRange(microvolts(c), from, from + length)));
    }
    return windows;
  }

  private Window rebuilt(long first, IntFunction<double[]> samplesOfChannel) {
    Trace[] rebuilt = new Trace[traces.size()];
    Arrays.setAll(rebuilt, c -> traces.get(c).with(samplesOfChannel.apply(c)));
    return new Window(first, rate, List.of(rebuilt));
  }
}
