package org.affectstream.core.recipe.fghanet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Computes the moments from lagged products, without ever forming the filtered signal. */
final class LagKernel implements Kernel {
  /*
   * Design note.
   *
   * Let u be one spatial component of one window (T samples) and h a temporal filter (L taps). Its
   * output is y[t] = Σa h[a] u[t+a], for t below N = T - L + 1. Batch normalisation is affine, so
   * all that follows needs only the mean of y and of y² (see Branch). Now
   *
   *   Σt y[t]² = Σa Σb h[a] h[b] R[a][b],   where R[a][b] = Σt u[t+a] u[t+b].
   *
   * R does not depend on h, so all temporal filters share it. It is not quite Toeplitz: one step
   * down a diagonal gains a product at the window's end and loses one at its start. Hence
   * R[a][a+d] = P[0][d] + ... + P[a][d], with
   *
   *   P[0][d] = Σt u[t] u[t+d]                        L lagged products
   *   P[a][d] = u[N+a-1] u[N+a-1+d] - u[a-1] u[a-1+d]   L(L-1)/2 edge terms
   *
   * and the mean square is exactly a weighted sum of these L(L+1)/2 = 861 numbers, with weights
   * that depend on h alone (LagWeights). The mean is likewise a weighted sum of one total and L-1
   * edge differences. Nothing is approximated: without the edge terms this would be the energy of
   * a different, padded convolution.
   *
   * Cost, in multiply-adds for one component at T = 200, L = 41 and 38 filters: 8,200 for P and
   * 32,700 for the weighted sums, against 249,000 for the convolution. Normalisation then touches
   * 2 numbers a filter and not 160. The backward pass is two more such matrix products, or one
   * when the temporal filters are frozen. Nothing is kept for a window but its samples. The
   * alternative, one sites-by-sites covariance for each window and filter, needs frozen temporal
   * filters and would take 2 GB for 3,400 windows of 62 sites; CovarianceKernel does that where
   * the sites are few.
   *
   * Layout. A "lane" is one component of one window. Arrays are [row][lane], so every inner loop
   * runs along lanes with one index and no sum across it, which is what C2 vectorises (Rows).
   *
   * Threads. A batch is cut into shards by its size alone, and the shards' gradients are added in
   * order, so the bits do not depend on the number of threads. A window's moments do not depend on
   * what else is in its batch.
   *
   * Precision. Sums over time and lags are floats; weights, and sums over shards, are doubles. A
   * mean square's error is about 1e-7 of the component's whole power times the filter's. That is
   * small beside what these short filters leak from other bands, and no root or logarithm is taken
   * of a single window's result.
   */

  /** Long enough to pay for a vector loop's start; short enough for the cache. */
  private static final int SHARD_LANES = 336;

  private final float[][][] windows;
  private final boolean temporalLearns;
  private final List<LagShard> shards = new ArrayList<>();
  private int shardsUsed;
  private @Nullable LagWeights last;

  /**
   * @param windows shape [windows][sites][samples]
   */
  LagKernel(float[][][] windows, boolean temporalLearns) {
    this.windows = windows;
    this.temporalLearns = temporalLearns;
  }

  @Override
  public Moments forward(Filters filters, int[] batch) {
    int samples = windows[0][0].length;
    LagWeights weights = LagWeights.of(filters, samples);
    int lanes = batch.length * filters.spatial().length;
    shardsUsed = Math.min(batch.length, 2 * (1 + (lanes - 1) / (2 * SHARD_LANES)));
    int capacity = 1 + (batch.length - 1) / shardsUsed;
    shards.removeIf(shard -> !shard.holds(capacity, filters));
    while (shards.size() < shardsUsed) {
      shards.add(new LagShard(capacity, filters, samples));
    }
    float[][][] signal = Arrays.stream(batch).mapToObj(i -> windows[i]).toArray(float[][][]::new);
    Moments moments = Moments.zeros(batch.length, filters.features());
    Kernel.inParallel(
        shardsUsed,
        s -> {
          int from = Kernel.start(s, shardsUsed, batch.length);
          int to = Kernel.start(s + 1, shardsUsed, batch.length);
          shards.get(s).forward(weights, Arrays.copyOfRange(signal, from, to), moments, from);
        });
    last = weights;
    return moments;
  }

  @Override
  public Filters backward(Moments gradient) {
    LagWeights weights = Objects.requireNonNull(last, "backward before forward");
    LagWeights.Transposed transposed = weights.transposed();
    int size = gradient.mean().length;
    Filters[] parts = new Filters[shardsUsed];
    Kernel.inParallel(
        shardsUsed,
        s -> {
          LagShard shard = shards.get(s);
          shard.receive(gradient, Kernel.start(s, shardsUsed, size));
          double[][] temporal =
              temporalLearns
                  ? shard.temporalGradient(weights)
                  : Rows.zerosLike(weights.filters().temporal());
          parts[s] = new Filters(shard.spatialGradient(transposed), temporal);
        });
    for (int s = 1; s < parts.length; s++) {
      Rows.addTo(parts[0].spatial(), parts[s].spatial());
      Rows.addTo(parts[0].temporal(), parts[s].temporal());
    }
    return parts[0];
  }
}
