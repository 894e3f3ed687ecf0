package org.affectstream.core.recipe.fghanet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.base.Json;
import org.affectstream.core.signal.Site;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each stage against PyTorch (fghanet_reference.py) and against finite differences. */
class GradientTest {
  private static final double TOLERANCE = 2e-5;
  private static final int[] MIRROR =
      Views.mirrorOrder(Site.listOf("Fp1", "Fp2", "Cz", "C3", "C4"));

  record Stage(
      Network start,
      double[][] targets,
      double[][] z,
      double[][] probabilities,
      double loss,
      Network gradient,
      Network end) {}

  record Vectors(
      float[][][] signal,
      double[] weights,
      double rate,
      int steps,
      double[][] taps,
      List<Stage> stages) {}

  /** Stage 3 runs on either kernel. */
  enum Case {
    FIRST(1),
    SECOND(2),
    THIRD_BY_LAGS(3),
    THIRD_BY_COVARIANCES(3);

    final int stage;

    Case(int stage) {
      this.stage = stage;
    }
  }

  private final Vectors vectors;
  private final int[] batch;

  GradientTest() throws IOException {
    try (InputStream in = getClass().getResourceAsStream("/reference/fghanet.json")) {
      vectors = Json.MAPPER.readValue(in, Vectors.class);
    }
    batch = IntStream.range(0, vectors.signal().length).toArray();
  }

  @Test
  void theFiltersStartAsSciPysRectangularBandPasses() {
    double[][] taps = BandPasses.taps(BandRange.PAPER.bands());
    assertThat(taps.length).isEqualTo(38);
    Oracle.assertClose("taps", new double[][] {taps[0], taps[5], taps[37]}, vectors.taps(), 1e-7);
  }

  @ParameterizedTest
  @EnumSource
  void inferenceMatchesPyTorch(Case which) {
    Stage stage = stage(which);
    double[][] z = stage.start().body().z(objective(which).kernels(), batch);
    Oracle.assertClose("z", z, stage.z(), TOLERANCE);
    double[][] probabilities =
        Arrays.stream(z).map(stage.start().head()::probabilities).toArray(double[][]::new);
    Oracle.assertClose("probabilities", probabilities, stage.probabilities(), TOLERANCE);
  }

  @ParameterizedTest
  @EnumSource
  void lossAndEveryGradientMatchPyTorch(Case which) {
    Stage stage = stage(which);
    Objective.Slope slope = objective(which).slope(stage.start(), batch, 0.1);
    assertThat(slope.loss()).isCloseTo(stage.loss(), within(1e-6));
    Oracle.assertClose(
        "gradient", slope.gradient().weights(), stage.gradient().weights(), TOLERANCE);
  }

  @ParameterizedTest
  @EnumSource
  void adamStepsAndRunningStatisticsMatchPyTorch(Case which) {
    Stage stage = stage(which);
    Network network = stage.start();
    Objective objective = objective(which);
    Adam adam = Adam.startingAt(network);
    for (int step = 1; step <= vectors.steps(); step++) {
      adam.step(step, network, objective.slope(network, batch, 0.1).gradient(), rates(which));
    }
    Oracle.assertClose("weights", network.weights(), stage.end().weights(), TOLERANCE);
    for (int b = 0; b < network.body().branches().size(); b++) {
      Branch ours = network.body().branches().get(b);
      Branch theirs = stage.end().body().branches().get(b);
      Oracle.assertClose("running mean", ours.mean(), theirs.mean(), TOLERANCE);
      Oracle.assertClose("running variance", ours.variance(), theirs.variance(), TOLERANCE);
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyGradientMatchesTheOraclesFiniteDifferences(Case which) {
    Network network = stage(which).start();
    double[][] gradient = objective(which).slope(network, batch, 0).gradient().weights();
    List<Network.Parameter> parameters = network.parameters(rates(which));
    for (int p = 0; p < parameters.size(); p++) {
      double[] values = parameters.get(p).values();
      double[] differences = new double[values.length];
      if (parameters.get(p).rate() > 0) {
        Arrays.setAll(differences, i -> centralDifference(which, values, i));
      }
      Oracle.assertClose("parameter " + p, gradient[p], differences, TOLERANCE);
    }
  }

  @Test
  void theBandPenaltysGradientPointsAlongEachBandsWeights() {
    DenseLayer head = new DenseLayer(new double[][] {{3, 0, 0, 0}, {0, -4, 0, 0}}, new double[2]);
    DenseLayer gradient = DenseLayer.zeros(2, 4);
    head.addBandPenalty(gradient, 0.5, 2);
    Oracle.assertClose(
        "penalty", gradient.weights(), new double[][] {{0.3, 0, 0, 0}, {0, -0.4, 0, 0}}, 1e-8);
  }

  private double centralDifference(Case which, double[] values, int i) {
    double step = 1e-6;
    double value = values[i];
    Stage stage = stage(which);
    values[i] = value + step;
    double above = Oracle.loss(stage.start(), views(which), stage.targets(), vectors.weights());
    values[i] = value - step;
    double below = Oracle.loss(stage.start(), views(which), stage.targets(), vectors.weights());
    values[i] = value;
    return (above - below) / (2 * step);
  }

  private Stage stage(Case which) {
    return vectors.stages().get(which.stage - 1);
  }

  private LearningRates rates(Case which) {
    return new Schedule(Stages.ALL, 1, false, LearningRates.all(vectors.rate()), 0)
        .ratesIn(which.stage);
  }

  private List<float[][][]> views(Case which) {
    List<float[][][]> both = List.of(vectors.signal(), Views.mirrored(vectors.signal(), MIRROR));
    return which.stage == 3 ? both : both.subList(which.stage - 1, which.stage);
  }

  private Objective objective(Case which) {
    List<Kernel> kernels = new ArrayList<>();
    for (float[][][] view : views(which)) {
      Filters filters = stage(which).start().body().branches().get(kernels.size()).filters();
      kernels.add(
          which == Case.THIRD_BY_COVARIANCES
              ? new CovarianceKernel(view, filters.temporal())
              : new LagKernel(view, which.stage < 3));
    }
    int outputs = vectors.signal()[0][0].length - BandPasses.TAPS + 1;
    return new Objective(kernels, outputs, stage(which).targets(), vectors.weights());
  }
}
