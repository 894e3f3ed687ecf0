package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.classifier.Classifier;
import org.affectstream.core.model.Fitted;
import org.affectstream.core.model.Learning;
import org.affectstream.core.model.Named;
import org.affectstream.core.model.Safeguards;
import org.affectstream.core.study.Trial;
import org.jspecify.annotations.Nullable;

/**
 * Fits and scores every fold of one split.
 *
 * @param seed deals the folds; fits have the learning's own
 */
record CrossValidator(
    MeasuredStudy data, Learning learning, Split split, long seed, Feedback feedback) {
  /** A group of folds still has five sixths of the rows to be tempered on. */
  private static final int TEMPERING_GROUPS = 6;

  /**
   * What is kept of one fold; its model may be large, and is not.
   *
   * @param chosen the settings that a search chose; empty without one
   */
  record Outcome(
      List<HeldOutRow> rows,
      Safeguards safeguards,
      String chosen,
      @Nullable Explanation explanation) {
    static Outcome of(
        Fitter fitter,
        Fitted fitted,
        Safeguards safeguards,
        List<HeldOutRow> rows,
        boolean explain) {
      List<String> chosen = new ArrayList<>();
      Named<Classifier> classifier = fitted.classifier();
      int[] selected = fitted.inputs().selected();
      if (fitter.learning().tune() && classifier != null) {
        chosen.add(Options.text(classifier.settings()));
      }
      if (fitter.learning().selections().size() > 1) {
        chosen.add("features=" + (selected == null ? "all" : String.valueOf(selected.length)));
      }
      return new Outcome(
          rows,
          safeguards,
          String.join(" ", chosen),
          explain ? Explanation.of(fitted, fitter.data()) : null);
    }
  }

  Fitter fitter() {
    return new Fitter(data, learning, split.cv(), feedback);
  }

  /** It passes on warnings only: the progress of several fits at once would be noise. */
  Fitter quietFitter() {
    return new Fitter(data, learning, split.cv(), message -> feedback.warn(message));
  }

  /** Fits and scores the folds that {@link #folds} gave. */
  List<Outcome> run(List<Fold> folds, SafeguardSettings settings, boolean explain) {
    Fitter fitter = quietFitter();
    SafeguardFitter safeguarder = new SafeguardFitter(fitter, settings);
    List<int[]> pools = temperingPools(folds);
    return inEachFold(
        folds,
        index -> {
          Fold fold = folds.get(index);
          Tuning.Candidate chosen = fitter.choose(fold.train());
          Fitted fitted = fitter.fit(fold.train(), chosen);
          Safeguards safeguards = safeguarder.fit(fold.train(), pools.get(index), chosen);
          List<HeldOutRow> rows = HeldOutRow.of(fitted, safeguards, data, fold.test(), index);
          return Outcome.of(fitter, fitted, safeguards, rows, explain);
        });
  }

  /** As {@link Prediction#score}. No safeguard is fitted, since none changes a label or a rank. */
  double score() {
    Fitter fitter = quietFitter();
    List<Fold> folds = folds();
    List<List<Prediction>> byFold =
        inEachFold(
            folds,
            index -> {
              Fold fold = folds.get(index);
              return Prediction.of(fitter.fit(fold.train()), data, fold.test(), index);
            });
    return Prediction.score(byFold.stream().flatMap(List::stream).toList(), data.design());
  }

  private <R> List<R> inEachFold(List<Fold> folds, Function<Integer, R> work) {
    return Parallel.map("Folds", IntStream.range(0, folds.size()).boxed().toList(), feedback, work);
  }

  /**
   * For each fold, the rows within which it is tempered. Tempering takes three more fits, so many
   * folds form groups, and a group is tempered once, on the rows that all its folds train on.
   */
  private List<int[]> temperingPools(List<Fold> folds) {
    int[] personOf = data.design().participantOf();
    int[][] pools = new int[folds.size()][];
    for (List<Integer> peers :
        Tally.by(
            IntStream.range(0, folds.size()).boxed().toList(),
            fold ->
                split.cv() == CrossValidation.TRIAL ? personOf[folds.get(fold).test()[0]] : 0)) {
      for (List<Integer> group : Tally.by(peers, fold -> fold % TEMPERING_GROUPS)) {
        int[] uses = new int[personOf.length];
        group.forEach(fold -> Arrays.stream(folds.get(fold).train()).forEach(row -> uses[row]++));
        int[] pool = IntStream.range(0, uses.length).filter(r -> uses[r] == group.size()).toArray();
        group.forEach(fold -> pools[fold] = pool);
      }
    }
    return List.of(pools);
  }

  /**
   * The whole procedure again under other labels: folds dealt, settings searched and models fitted
   * anew. Shuffling labels against fixed predictions would be far cheaper, but its p-values are too
   * small, since each fold's test labels are the other folds' training labels. Labels that leave
   * nothing to score count as a perfect score, which errs on the safe side.
   */
  double scoreWith(int[] labels) {
    try {
      return new CrossValidator(data.withLabels(labels), learning, split, seed, Feedback.NONE)
          .score();
    } catch (CannotHoldOut e) {
      return 1;
    }
  }

  /**
   * The folds that have windows to score and two classes to learn from.
   *
   * @throws CannotHoldOut unless they score two classes
   */
  List<Fold> folds() {
    Design design = data.design();
    List<Fold> kept = new ArrayList<>();
    List<String> unscored = new ArrayList<>();
    List<String> handicapped = new ArrayList<>();
    for (Fold fold : Folds.of(design, split, seed, feedback)) {
      if (data.classesIn(fold.test()) == 0) {
        continue;
      }
      if (data.classesIn(fold.train()) < 2) {
        unscored.add(nameOf(fold));
        continue;
      }
      kept.add(fold);
      if (data.classesIn(fold.train()) < design.classes().size()) {
        handicapped.add(nameOf(fold));
      }
    }
    String oneClass =
        "holding out " + Words.some(unscored) + " leaves fewer than two classes to learn from";
    if (data.classesIn(kept.stream().flatMapToInt(fold -> Arrays.stream(fold.test())).toArray())
        < 2) {
      throw new CannotHoldOut(
          design,
          unscored.isEmpty() ? "fewer than two classes have usable windows to score" : oneClass,
          split.cv() == CrossValidation.PARTICIPANT
              ? "each class needs its own signal from at least two participants"
              : "each class needs at least two usable trials that do not overlap");
    }
    if (!unscored.isEmpty()) {
      feedback.warn(oneClass + "; those folds are not scored");
    }
    if (!handicapped.isEmpty()) {
      feedback.warn(
          "holding out " + Words.some(handicapped) + " leaves a class with nothing to learn from");
    }
    return kept;
  }

  private String nameOf(Fold fold) {
    Trial first = data.design().rows().get(fold.test()[0]);
    return split.cv() == CrossValidation.PARTICIPANT
        ? first.participant()
        : "the trial at " + first.place();
  }
}
