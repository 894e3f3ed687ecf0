package org.affectstream.core.recipe.fghanet;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Json;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.classifier.Predictor;
import org.affectstream.core.recipe.FitContext;
import org.affectstream.core.recipe.RecipeFit;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;

/** Our side of bench/fghanet.py, at the paper's size, on noise. Prints one line of JSON. */
final class FgHaNetBenchmark {
  private static final int SAMPLES = 200;
  private static final int CLASSES = 3;
  private static final int BATCH = 32;
  private static final int WINDOWS = 256;
  private static final int TRAINING_WINDOWS = 3400;
  private static final int WARM_UP_STEPS = 40;
  private static final int CLASSIFIED = 1000;

  /** The cap of the SEED studies. */
  private static final List<Site> SITES =
      Site.listOf(
          ("Fp1 Fpz Fp2 AF3 AF4 F7 F5 F3 F1 Fz F2 F4 F6 F8 FT7 FC5 FC3 FC1 FCz FC2 FC4 FC6 FT8 T7 C5"
                  + " C3 C1 Cz C2 C4 C6 T8 TP7 CP5 CP3 CP1 CPz CP2 CP4 CP6 TP8 P7 P5 P3 P1 Pz P2 P4"
                  + " P6 P8 PO7 PO5 PO3 POz PO4 PO6 PO8 CB1 O1 Oz O2 CB2")
              .split(" "));

  private final Random random = new Random(0);

  /** Takes "step STAGE COUNT", "classify" or "train". */
  public static void main(String[] args) {
    FgHaNetBenchmark benchmark = new FgHaNetBenchmark();
    Object result =
        switch (args[0]) {
          case "step" -> benchmark.steps(Integer.parseInt(args[1]), Integer.parseInt(args[2]));
          case "classify" -> benchmark.classifications();
          case "train" ->
              benchmark.train(TRAINING_WINDOWS).extractor().describe(SITES, List.of()).size();
          default -> throw new IllegalArgumentException("unknown part: " + args[0]);
        };
    System.out.println(Json.line(result));
  }

  /** Milliseconds for each step: forward, backward and Adam. */
  private double[] steps(int stage, int count) {
    Examples examples = noise(WINDOWS);
    float[][][] signal = Views.of(examples.rows(), SITES.size());
    List<Kernel> kernels =
        List.of(
            new LagKernel(signal, stage < 3),
            new LagKernel(Views.mirrored(signal, Views.mirrorOrder(SITES)), false));
    double[][] targets = new double[WINDOWS][CLASSES];
    for (int n = 0; n < WINDOWS; n++) {
      targets[n][examples.labels()[n]] = 1;
    }
    Split split = Split.none(examples);
    Objective objective =
        new Objective(kernels, SAMPLES - BandPasses.TAPS + 1, targets, split.weights(examples));
    Network network =
        Network.withNewHead(stage < 3 ? Body.of(branch()) : Body.of(branch(), branch()), CLASSES);
    Adam adam = Adam.startingAt(network);
    AtomicLong step = new AtomicLong();
    return timed(
        WARM_UP_STEPS,
        count,
        () -> {
          int[] batch = Arrays.copyOf(Batches.shuffled(split.training(), random), BATCH);
          Network gradient = objective.slope(network, batch, 0.1).gradient();
          adam.step(step.incrementAndGet(), network, gradient, Schedule.PAPER.ratesIn(stage));
        });
  }

  /** Milliseconds from a raw window to its probabilities, on one thread. */
  private double[] classifications() {
    RecipeFit fit = train(CLASSES);
    Predictor dense = Objects.requireNonNull(fit.ownPredictor());
    Window window = window();
    return timed(
        CLASSIFIED,
        CLASSIFIED,
        () -> {
          double[] z = fit.extractor().features(FgHaNet.PAPER.measure(window));
          if (!Double.isFinite(dense.probabilities(z)[0])) {
            throw new IllegalStateException("no probability");
          }
        });
  }

  /** One epoch of each stage: further epochs take no more memory. */
  private RecipeFit train(int windows) {
    Schedule once = new Schedule(Stages.ALL, 1, false, LearningRates.PAPER, 0);
    FgHaNet recipe = new FgHaNet(FgHaNet.PAPER.spatialFilters(), BandRange.PAPER, once, null);
    return recipe.fit(
        noise(windows), new FitContext(SITES, List.of("a", "b", "c"), 0, Feedback.NONE));
  }

  private Branch branch() {
    return Branch.initial(
        FgHaNet.PAPER.spatialFilters(), SITES.size(), BandRange.PAPER.bands(), random);
  }

  private Examples noise(int windows) {
    double[][] rows = new double[windows][];
    Arrays.setAll(rows, n -> FgHaNet.PAPER.measure(window()));
    int[] trials = IntStream.range(0, windows).toArray();
    return new Examples(
        rows, Arrays.stream(trials).map(n -> n % CLASSES).toArray(), trials, CLASSES);
  }

  private Window window() {
    double[][] microvolts = new double[SITES.size()][];
    Arrays.setAll(microvolts, site -> random.doubles(SAMPLES, -20, 20).toArray());
    return Window.of(BandPasses.RATE_HZ, SITES, microvolts);
  }

  private static double[] timed(int warmUps, int count, Runnable work) {
    double[] milliseconds = new double[warmUps + count];
    for (int i = 0; i < milliseconds.length; i++) {
      long start = System.nanoTime();
      work.run();
      milliseconds[i] = (System.nanoTime() - start) / 1e6;
    }
    return Arrays.copyOfRange(milliseconds, warmUps, milliseconds.length);
  }
}
