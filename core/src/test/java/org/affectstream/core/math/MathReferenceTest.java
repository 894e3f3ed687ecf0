package org.affectstream.core.math;

import static org.affectstream.core.testing.RecipesReference.assertClose;
import static org.affectstream.core.testing.RecipesReference.matrix;
import static org.affectstream.core.testing.RecipesReference.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import org.affectstream.core.testing.RecipesReference;
import org.junit.jupiter.api.Test;

class MathReferenceTest {
  private static final JsonNode EIGEN = RecipesReference.get("eigen");

  @Test
  void symmetricEigenproblemAndMatrixFunctionsMatchSciPy() {
    Eigen eigen = Eigen.of(matrix(EIGEN.get("a")));
    assertClose(eigen.values(), EIGEN.get("values"), 1e-10);
    assertClose(eigen.vectors(), EIGEN.get("vectors"), 1e-10);
    assertClose(eigen.log(), EIGEN.get("log"), 1e-10);
    assertClose(eigen.inverseSqrt(), EIGEN.get("inverseSqrt"), 1e-10);
    assertClose(Eigen.of(eigen.log()).exp(), EIGEN.get("a"), 1e-10);
  }

  @Test
  void generalisedEigenproblemMatchesSciPy() {
    Eigen eigen = Eigen.generalised(matrix(EIGEN.get("a")), matrix(EIGEN.get("b")));
    assertClose(eigen.values(), EIGEN.get("generalValues"), 1e-10);
    assertClose(eigen.vectors(), EIGEN.get("generalVectors"), 1e-10);
  }

  @Test
  void aSingularRightHandSideGivesFiniteVectors() {
    Eigen eigen =
        Eigen.generalised(new double[][] {{2, 0}, {0, 1}}, new double[][] {{1, 1}, {1, 1}});
    assertThat(Arrays.stream(eigen.vectors()).flatMapToDouble(Arrays::stream))
        .allMatch(Double::isFinite);
  }

  @Test
  void waveletEnergiesMatchPyWaveletsAtEvenOddAndShortLengths() {
    double[] signal = vector(RecipesReference.get("windows").get(0).get(0));
    for (JsonNode expected : RecipesReference.get("wavelets")) {
      double[] start = Arrays.copyOf(signal, expected.get("length").asInt());
      assertClose(Wavelet.energies(start, 6), expected.get("energies"), 1e-7);
    }
  }

  @Test
  void signedRankMatchesSciPyExactlyAndWithTiesAndZeros() {
    for (JsonNode expected : RecipesReference.get("wilcoxon")) {
      SignedRank test = SignedRank.of(vector(expected.get("values")));
      assertThat(test.statistic()).isEqualTo(expected.get("statistic").asDouble());
      assertThat(test.p() / expected.get("p").asDouble()).isCloseTo(1, within(1e-9));
    }
  }

  @Test
  void signedRankOfNothingButZerosFindsNothing() {
    assertThat(SignedRank.of(new double[3])).isEqualTo(new SignedRank(0, 0, 1));
    assertThat(SignedRank.countNeeded(0.05)).isEqualTo(6);
  }
}
