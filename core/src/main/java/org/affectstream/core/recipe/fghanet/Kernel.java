package org.affectstream.core.recipe.fghanet;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Gets from a fixed set of windows to their {@link Moments}, and back. Not for sharing. */
sealed interface Kernel permits LagKernel, CovarianceKernel {
  /** The moments of the windows with these indexes, in that order. */
  Moments forward(Filters filters, int[] batch);

  /** The filters' gradient for the last forward pass; zero for temporal filters that are frozen. */
  Filters backward(Moments gradient);

  /** Runs a batch's parts, numbered from 0, on whatever cores are free. */
  static void inParallel(int parts, IntConsumer part) {
    if (parts == 1) {
      part.accept(0);
    } else {
      IntStream.range(0, parts).parallel().forEach(part);
    }
  }

  /** Where a part starts when that many items are divided evenly. */
  static int start(int part, int parts, int items) {
    return (int) ((long) part * items / parts);
  }
}
