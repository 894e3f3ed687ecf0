package org.affectstream.core.signal;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Fourier transforms of real signals of one length, with the same bits everywhere. No result
 * depends on the other signals. Safe to share between threads.
 */
final class Fft {
  /** Both arrays have the shape [signals][bins], unscaled. */
  record Bins(double[][] re, double[][] im) {}

  private final ThreadLocal<BatchFft> batches;

  /** Null for a length that is transformed in batches. */
  private final @Nullable SingleFft single;

  Fft(int length) {
    batches = ThreadLocal.withInitial(() -> new BatchFft(length));
    single = BatchFft.suits(length) ? null : new SingleFft(length);
  }

  /**
   * The lowest bins of each signal, at most up to half the length.
   *
   * @param signal gives each in turn, and may use one array for all
   */
  Bins transform(int signals, IntFunction<double[]> signal, int bins) {
    double[][] re = new double[signals][];
    double[][] im = new double[signals][];
    for (int i = 0; i < signals; i++) { // The JVM allocates two dimensions at once far more slowly.
      re[i] = new double[bins];
      im[i] = new double[bins];
    }
    if (single != null) {
      for (int i = 0; i < signals; i++) {
        single.transform(signal.apply(i), re[i], im[i]);
      }
      return new Bins(re, im);
    }
    BatchFft batch = batches.get();
    for (int from = 0; from < signals; from += BatchFft.SLOTS) {
      int to = Math.min(signals, from + BatchFft.SLOTS);
      for (int i = from; i < to; i++) {
        batch.load(i - from, signal.apply(i));
      }
      batch.transform();
      batch.read(Arrays.copyOfRange(re, from, to), Arrays.copyOfRange(im, from, to));
    }
    return new Bins(re, im);
  }
}
