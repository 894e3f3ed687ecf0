package org.affectstream.core.signal;

import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Fourier transforms of real signals of one length, with the same bits everywhere. No result
 * depends on the other signals. Safe to share between threads.
 */
final class Fft {
  /** Both arrays have the shape [signals][bins], unscaled. */
  record Bins(double[][] re, double[][] im) {}

  private final int bins;
  private final RowLayout layout;
  private final ThreadLocal<BatchFft> batches;

  /** Null for a length that is transformed in batches. */
  private final @Nullable SingleFft single;

  /**
   * @param bins how many of the lowest are wanted, at most up to half the length
   */
  Fft(int length, int bins) {
    this.bins = bins;
    single = BatchFft.suits(length) ? null : new SingleFft(length);
    RowLayout chosen =
        single == null
            ? BatchFft.layout(length)
            : new RowLayout(length, (int) Math.sqrt(length), 1);
    layout = chosen;
    batches = ThreadLocal.withInitial(() -> new BatchFft(chosen, bins));
  }

  RowLayout layout() {
    return layout;
  }

  /**
   * @param signal gives each in turn, and may use one array for all
   */
  Bins transform(int signals, IntFunction<double[]> signal) {
    return transform(signals, signal, (rows, firstSignal) -> {});
  }

  /**
   * @param prepare may change each batch of signals in the {@link #layout}. It is also given the
   *     index of the signal in the first slot. Slots beyond the last signal hold anything.
   */
  Bins transform(int signals, IntFunction<double[]> signal, ObjIntConsumer<double[][]> prepare) {
    double[][] re = new double[signals][];
    double[][] im = new double[signals][];
    for (int i = 0; i < signals; i++) { // The JVM allocates two dimensions at once far more slowly.
      re[i] = new double[bins];
      im[i] = new double[bins];
    }
    if (single != null) {
      ComplexFft workspace = single.newWorkspace();
      for (int i = 0; i < signals; i++) {
        double[][] rows = layout.newRows(layout.rows());
        layout.load(signal.apply(i), rows, 0);
        prepare.accept(rows, i);
        single.transform(layout.unload(rows, 0), workspace, re[i], im[i]);
      }
      return new Bins(re, im);
    }
    BatchFft batch = batches.get();
    for (int from = 0; from < signals; from += BatchFft.SLOTS) {
      int to = Math.min(signals, from + BatchFft.SLOTS);
      for (int i = from; i < to; i++) {
        layout.load(signal.apply(i), batch.input(), i - from);
      }
      prepare.accept(batch.input(), from);
      batch.transform();
      for (int i = from; i < to; i++) {
        batch.read(i - from, re[i], im[i]);
      }
    }
    return new Bins(re, im);
  }
}
