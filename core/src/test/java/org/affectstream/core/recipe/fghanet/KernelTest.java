package org.affectstream.core.recipe.fghanet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The kernels against the plain convolution, at sizes that reach every remainder loop. */
class KernelTest {
  private final Random random = new Random(1);

  @ParameterizedTest
  @CsvSource({
    "1,2,1,1,50",
    "7,3,5,13,81",
    "3,8,8,38,200",
    "20,9,41,2,120",
    "2,62,41,38,200",
    "2,2,2,2,2000"
  })
  void momentsAreThoseOfTheConvolution(int count, int sites, int spatial, int bands, int samples) {
    float[][][] windows = brownNoise(count, sites, samples);
    Filters filters = filters(sites, spatial, bands);
    int[] batch = Batches.shuffled(IntStream.range(0, count).toArray(), random);
    List<Kernel> kernels = new ArrayList<>(List.of(new LagKernel(windows, true)));
    if (sites < 10) {
      kernels.add(new CovarianceKernel(windows, filters.temporal()));
    }
    for (Kernel kernel : kernels) {
      Moments moments = kernel.forward(filters, batch);
      for (int n = 0; n < count; n++) {
        List<double[]> y =
            Arrays.stream(Oracle.filtered(filters, windows[batch[n]]))
                .flatMap(Arrays::stream)
                .toList();
        double[] means = y.stream().mapToDouble(own -> Oracle.mean(own, v -> v)).toArray();
        double[] squares = y.stream().mapToDouble(own -> Oracle.mean(own, v -> v * v)).toArray();
        Oracle.assertClose("mean", moments.mean()[n], means, 1e-5);
        Oracle.assertClose("mean square", moments.meanSquare()[n], squares, 1e-5);
      }
    }
  }

  @Test
  void weakHighBandsSurviveStrongSlowWaves() {
    float[][][] windows = brownNoise(1, 8, 200);
    Filters filters =
        new Filters(filters(8, 8, 1).spatial(), BandPasses.taps(BandRange.PAPER.bands()));
    double[] ours = new LagKernel(windows, false).forward(filters, new int[] {0}).meanSquare()[0];
    double[][][] y = Oracle.filtered(filters, windows[0]);
    for (int i = 0; i < ours.length; i++) {
      assertThat(ours[i])
          .isCloseTo(Oracle.mean(y[i / 8][i % 8], v -> v * v), withinPercentage(0.1));
    }
  }

  @Test
  void aWindowsMomentsDoNotDependOnItsBatchOrOnEarlierBatches() {
    float[][][] windows = brownNoise(40, 4, 200);
    Filters filters = filters(4, 20, 5);
    Kernel kernel = new LagKernel(windows, true);
    Moments all = kernel.forward(filters, IntStream.range(0, 40).toArray());
    kernel.backward(all);
    for (Kernel either : List.of(kernel, new LagKernel(windows, false))) {
      Moments one = either.forward(filters, new int[] {27});
      assertThat(one.meanSquare()[0]).isEqualTo(all.meanSquare()[27]);
      assertThat(one.mean()[0]).isEqualTo(all.mean()[27]);
    }
  }

  @Test
  void theGradientOfManyShardsIsTheSumOfEachWindows() {
    float[][][] windows = brownNoise(19, 4, 60);
    Filters filters = filters(4, 41, 3);
    Kernel kernel = new LagKernel(windows, true);
    Filters whole = kernel.backward(kernel.forward(filters, IntStream.range(0, 19).toArray()));
    double[][] spatial = Rows.zerosLike(filters.spatial());
    double[][] temporal = Rows.zerosLike(filters.temporal());
    for (int n = 0; n < 19; n++) {
      Filters own = kernel.backward(kernel.forward(filters, new int[] {n}));
      Rows.addTo(spatial, own.spatial());
      Rows.addTo(temporal, own.temporal());
    }
    Oracle.assertClose("spatial", whole.spatial(), spatial, 1e-4);
    Oracle.assertClose("temporal", whole.temporal(), temporal, 1e-4);
  }

  @Test
  void covariancesServeAHeadsetAndNotALargeCap() {
    assertThat(CovarianceKernel.ifCheaper(brownNoise(2, 8, 50), filters(8, 8, 38), 10))
        .isInstanceOf(CovarianceKernel.class);
    assertThat(CovarianceKernel.ifCheaper(brownNoise(2, 62, 50), filters(62, 41, 38), 700))
        .isInstanceOf(LagKernel.class);
  }

  /** Band-passes, disturbed so that they are not symmetric. */
  private Filters filters(int sites, int spatial, int bands) {
    Filters filters =
        Branch.initial(spatial, sites, BandRange.PAPER.bands().subList(0, bands), random).filters();
    for (double[] taps : filters.temporal()) {
      Arrays.setAll(taps, a -> taps[a] + 0.005 * random.nextGaussian());
    }
    return filters;
  }

  private float[][][] brownNoise(int count, int sites, int samples) {
    float[][][] windows = new float[count][sites][samples];
    for (float[][] window : windows) {
      for (float[] channel : window) {
        for (int t = 1; t < samples; t++) {
          channel[t] = channel[t - 1] + (float) random.nextGaussian();
        }
      }
    }
    return windows;
  }
}
