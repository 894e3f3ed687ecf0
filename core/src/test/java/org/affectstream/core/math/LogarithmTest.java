package org.affectstream.core.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class LogarithmTest {
  @Test
  void staysWithinThreeUnitsInTheLastPlace() {
    Random random = new Random(1);
    double worst = 0;
    for (int i = 0; i < 200_000; i++) {
      double x = StrictMath.exp(random.nextGaussian() * (i % 2 == 0 ? 0.5 : 100));
      double exact = StrictMath.log(x);
      worst = Math.max(worst, Math.abs(Logarithm.of(x) - exact) / Math.ulp(exact));
    }
    assertThat(worst).isLessThanOrEqualTo(3);
  }

  @Test
  void agreesAtTheEdges() {
    for (double x : new double[] {1, 2, 0, -1, Double.MIN_VALUE, Double.POSITIVE_INFINITY}) {
      assertThat(Double.valueOf(Logarithm.of(x))).isEqualTo(Double.valueOf(StrictMath.log(x)));
    }
  }
}
