package org.affectstream.core.recipe.fghanet;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.affectstream.core.base.InputException;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.classifier.LinearPredictor;
import org.affectstream.core.recipe.FitContext;
import org.affectstream.core.recipe.RecipeFit;
import org.affectstream.core.signal.Band;

/** One fit of the network: its stages, their epochs, and their steps. */
final class Trainer {
  /** PyTorch's default share of a batch in the running statistics. */
  private static final double MOMENTUM = 0.1;

  /** An epoch's loss of this many times that of guessing is divergence. */
  private static final double DIVERGED = 50;

  // Each use of chance has its own stream, so that a resumed run draws what an unbroken one does.
  private static final int SPLIT_STREAM = 4;
  private static final int WEIGHT_STREAM = 5;

  private final FgHaNet recipe;
  private final Schedule schedule;
  private final Examples examples;
  private final FitContext context;
  private final Checkpoint checkpoint;
  private final int[] mirrorOrder;
  private final float[][][] signal;
  private final float[][][] mirrored;
  private final Split split;

  Trainer(FgHaNet recipe, Examples examples, FitContext context, Checkpoint checkpoint) {
    this.recipe = recipe;
    this.examples = examples;
    this.context = context;
    this.checkpoint = checkpoint;
    schedule = recipe.schedule();
    mirrorOrder = Views.mirrorOrder(context.sites());
    signal = Views.of(examples.rows(), mirrorOrder.length);
    mirrored = Views.mirrored(signal, mirrorOrder);
    split =
        schedule.stopEarly()
            ? Split.byTrial(examples, random(context.seed(), SPLIT_STREAM, 0))
            : Split.none(examples);
  }

  RecipeFit train() {
    if (schedule.stopEarly() && split.heldOut().length == 0) {
      context
          .feedback()
          .warn("fghanet needs 3 trials of each class to stop early, so it runs every epoch");
    }
    Network network = trainStages();
    List<Band> bands = recipe.bands().bands();
    Findings findings = new Survey(network, signal, examples, context.sites()).findings(bands);
    boolean[] seen = new boolean[examples.classCount()];
    for (int label : examples.labels()) {
      seen[label] = true;
    }
    return new RecipeFit(
        new FgHaNetExtractor(bands, mirrorOrder, network.body(), checkpoint.losses(), findings),
        new LinearPredictor(network.head().weights(), network.head().bias(), seen));
  }

  private Network trainStages() {
    Random random = random(context.seed(), WEIGHT_STREAM, 0);
    List<Band> bands = recipe.bands().bands();
    Branch original = Branch.initial(recipe.spatialFilters(), mirrorOrder.length, bands, random);
    Branch mirror = Branch.initial(recipe.spatialFilters(), mirrorOrder.length, bands, random);

    Network first = run(1, Body.of(original), () -> learningFrom(signal, trueLabels()));
    if (schedule.stages() == Stages.FIRST) {
      return first;
    }
    if (schedule.stages() == Stages.ALL) {
      mirror =
          run(2, Body.of(mirror), () -> learningFrom(mirrored, predictions(first))).body().first();
    }
    Body both = Body.of(first.body().first().copy(), mirror.copy());
    return run(3, both, () -> withFrozenTemporalFilters(both));
  }

  private Objective learningFrom(float[][][] view, double[][] targets) {
    return objective(List.of(new LagKernel(view, true)), targets);
  }

  private Objective withFrozenTemporalFilters(Body both) {
    int epochs = schedule.epochsIn(3, split.training().length);
    return objective(
        List.of(
            CovarianceKernel.ifCheaper(signal, both.first().filters(), epochs),
            CovarianceKernel.ifCheaper(mirrored, both.branches().get(1).filters(), epochs)),
        trueLabels());
  }

  private Objective objective(List<Kernel> kernels, double[][] targets) {
    int outputs = signal[0][0].length - BandPasses.TAPS + 1;
    return new Objective(kernels, outputs, targets, split.weights(examples));
  }

  private double[][] trueLabels() {
    double[][] targets = new double[examples.size()][examples.classCount()];
    for (int n = 0; n < targets.length; n++) {
      targets[n][examples.labels()[n]] = 1;
    }
    return targets;
  }

  private double[][] predictions(Network network) {
    return Arrays.stream(network.body().z(signal, mirrorOrder))
        .map(network.head()::probabilities)
        .toArray(double[][]::new);
  }

  /** The weights that the stage keeps. Its objective is made only if there is work left. */
  private Network run(int stage, Body body, Supplier<Objective> newObjective) {
    int epochs = schedule.epochsIn(stage, split.training().length);
    StageState state =
        checkpoint
            .stage(stage)
            .orElseGet(
                () -> StageState.start(stage, Network.withNewHead(body, examples.classCount())));
    if (state.finished(epochs)) {
      return state.kept();
    }
    // Counted from where this run starts, so that the time left is right after resuming.
    String task = "fghanet stage " + stage + ", epochs";
    int resumed = state.losses().epochs();
    context.feedback().progress(task, 0, epochs - resumed);
    Objective objective = newObjective.get();
    while (!state.finished(epochs)) {
      state = runEpoch(state, objective);
      checkpoint.update(state, state.finished(epochs));
      int done = state.finished(epochs) ? epochs : state.losses().epochs();
      context.feedback().progress(task, done - resumed, epochs - resumed);
    }
    return state.kept();
  }

  private StageState runEpoch(StageState state, Objective objective) {
    int stage = state.losses().stage();
    int epoch = state.losses().epochs();
    Network network = state.network();
    int[] order = Batches.shuffled(split.training(), random(context.seed(), stage, epoch));
    List<int[]> batches = Batches.of(order, Schedule.batchSize(stage));
    long step = (long) epoch * batches.size();
    double loss = 0;
    for (int[] batch : batches) {
      step++;
      // At first a plain mean, so that the running statistics owe nothing to their starting values.
      Objective.Slope slope = objective.slope(network, batch, Math.max(MOMENTUM, 1.0 / step));
      network
          .head()
          .addBandPenalty(slope.gradient().head(), schedule.bandPenalty(), recipe.spatialFilters());
      state.adam().step(step, network, slope.gradient(), schedule.ratesIn(stage));
      loss += slope.loss() / batches.size();
    }
    OptionalDouble heldOut =
        split.heldOut().length == 0
            ? OptionalDouble.empty()
            : OptionalDouble.of(
                objective.heldOutLoss(network, split.heldOut(), Schedule.batchSize(stage)));
    StageState next = state.after(loss, heldOut);
    refuseDivergence(next, loss);
    return next;
  }

  private void refuseDivergence(StageState state, double loss) {
    double guessing = StrictMath.log(Math.max(2, examples.classCount()));
    boolean finite =
        Arrays.stream(state.losses().heldOut()).allMatch(Double::isFinite)
            && Arrays.stream(state.network().weights())
                .flatMapToDouble(Arrays::stream)
                .allMatch(Double::isFinite);
    if (!(finite && loss < DIVERGED * guessing)) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "fghanet's training diverged in stage %d, epoch %d: the loss is %.3g, where guessing"
                  + " gives %.2f; try a lower --learning-rate, such as 0.0001",
              state.losses().stage(),
              state.losses().epochs(),
              finite ? loss : Double.NaN,
              guessing));
    }
  }

  private static Random random(long seed, int stream, int epoch) {
    long mixed = new SplittableRandom(seed).nextLong() + ((long) stream << Integer.SIZE) + epoch;
    return new Random(new SplittableRandom(mixed).nextLong());
  }
}
