package org.affectstream.core.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.hipparchus.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DetrenderTest {
  private static final double RATE = 250;
  private static final double MAINS = 50;

  /** Among them are odd and even numbers of rows, and last rows that are not full. */
  @ParameterizedTest
  @ValueSource(ints = {37, 64, 125, 250, 257, 500, 514, 1000, 1024, 1031})
  void itRemovesTheLeastSquaresLineAndFindsTheLeastSquaresHum(int length) {
    Random random = new Random(length);
    double[] taper = random.doubles(length).toArray();
    double[] signal = new double[length];
    Arrays.setAll(signal, i -> 900 - 0.3 * i + 40 * Math.sin(phase(i) + 1) + random.nextGaussian());
    RowLayout layout = new Fft(length, 1).layout();
    int slot = layout.slots() - 1;
    double[][] rows = layout.newRows(layout.rows());
    layout.load(signal, rows, slot);

    Detrender detrender = new Detrender(layout, RATE, MAINS, taper);
    Detrender.Hum[] hums = new Detrender.Hum[layout.slots()];
    detrender.apply(rows, hums, 0);

    double[] withoutLine = residuals(signal, 1);
    double[] withoutHum = residuals(signal, 3);
    double[] tapered = layout.unload(rows, slot);
    double[][] shapes = detrender.humShapes();
    for (int i = 0; i < length; i++) {
      assertThat(tapered[i]).isCloseTo(withoutLine[i] * taper[i], within(1e-9));
      assertThat(hums[slot].cosine() * shapes[0][i] + hums[slot].sine() * shapes[1][i])
          .isCloseTo(withoutLine[i] - withoutHum[i], within(1e-9));
    }
  }

  /** Of a fit with an offset and the first few of time, the hum's cosine and its sine. */
  private static double[] residuals(double[] signal, int terms) {
    double[][] design = new double[signal.length][];
    Arrays.setAll(
        design,
        i -> Arrays.copyOf(new double[] {i, Math.cos(phase(i)), Math.sin(phase(i))}, terms));
    OLSMultipleLinearRegression fit = new OLSMultipleLinearRegression();
    fit.newSampleData(signal, design);
    return fit.estimateResiduals();
  }

  private static double phase(int sample) {
    return 2 * Math.PI * MAINS * sample / RATE;
  }
}
