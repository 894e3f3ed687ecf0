package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * What could pass for the classes, apart from the EEG.
 *
 * @param order the balanced accuracy or correlation, on the same folds, of a model that sees only
 *     each trial's place in its participant's order
 * @param confounds in words, each way in which the design ties the class to something else
 */
public record Controls(double order, List<String> confounds) {
  /**
   * @param folds their training rows are of {@code trained}, and their test rows of {@code scored}
   */
  static Controls of(
      MeasuredStudy trained, MeasuredStudy scored, List<Fold> folds, boolean crossPerson) {
    int[] trainedPlaces = places(trained.design());
    int[] scoredPlaces = places(scored.design());
    Design design = scored.design();
    List<Prediction> predictions = new ArrayList<>();
    for (int index = 0; index < folds.size(); index++) {
      int[] train = trained.usable(folds.get(index).train());
      NavigableMap<Integer, double[]> answers =
          design.isNumeric()
              ? means(trained.design(), train, trainedPlaces)
              : votes(trained.design(), train, trainedPlaces);
      for (int row : scored.usable(folds.get(index).test())) {
        double[][] windows = new double[scored.windowCount(row)][];
        Arrays.fill(windows, nearest(answers, scoredPlaces[row]));
        predictions.add(new Prediction(row, index, windows));
      }
    }
    double order = Prediction.score(predictions, design);
    List<Tally> tallies = Tally.of(predictions, design);
    boolean aboveChance =
        design.isNumeric()
            ? new RegressionScoring(predictions, design, fold -> 0).interval(crossPerson).low() > 0
            : Interval.of(tallies, design, crossPerson).low() > 1.0 / Tally.classesIn(tallies);
    String noun = design.isNumeric() ? "value" : "class";
    List<String> confounds = new ArrayList<>();
    if (aboveChance) {
      confounds.add(
          "The "
              + noun
              + " goes with the order of the trials, as the study lists them: order alone scores "
              + Words.score(order)
              + ". Tiredness, habit or drying electrodes may pass for the "
              + noun
              + ".");
    }
    confounds.addAll(ofGrouping(design, noun));
    return new Controls(order, confounds);
  }

  /** Shape [rows]: the trial's place among its participant's, by recording and then by time. */
  private static int[] places(Design design) {
    int[] recordingOf = design.recordingOf();
    int[] places = new int[design.rows().size()];
    for (int[] person : Design.grouped(design.allRows(), design.participantOf())) {
      int[] inOrder =
          Arrays.stream(person)
              .boxed()
              .sorted(
                  Comparator.<Integer>comparingInt(row -> recordingOf[row])
                      .thenComparingDouble(row -> design.rows().get(row).start()))
              .mapToInt(Integer::intValue)
              .toArray();
      List<int[]> trials = Design.grouped(inOrder, design.trialOf());
      for (int place = 0; place < trials.size(); place++) {
        for (int row : trials.get(place)) {
          places[row] = place;
        }
      }
    }
    return places;
  }

  /** By place, shape [classes]: the share of each class's rows that are there. */
  private static NavigableMap<Integer, double[]> votes(Design design, int[] rows, int[] places) {
    NavigableMap<Integer, double[]> votes = new TreeMap<>();
    for (int[] ofClass : Design.grouped(rows, design.labelOf())) {
      for (int row : ofClass) {
        double[] there =
            votes.computeIfAbsent(places[row], unused -> new double[design.classes().size()]);
        there[design.labelOf()[row]] += 1.0 / ofClass.length;
      }
    }
    return votes;
  }

  /** By place: the mean value there, as one output. */
  private static NavigableMap<Integer, double[]> means(Design design, int[] rows, int[] places) {
    NavigableMap<Integer, double[]> means = new TreeMap<>();
    for (int[] there : Design.grouped(rows, places)) {
      double mean = Arrays.stream(there).mapToDouble(design::valueOf).average().orElseThrow();
      means.put(places[there[0]], new double[] {mean});
    }
    return means;
  }

  /** What training had at that place, or else at the nearest; of two, the earlier. */
  private static double[] nearest(NavigableMap<Integer, double[]> votes, int place) {
    Map.Entry<Integer, double[]> before = votes.floorEntry(place);
    Map.Entry<Integer, double[]> after = votes.ceilingEntry(place);
    boolean takesBefore =
        after == null || (before != null && place - before.getKey() <= after.getKey() - place);
    return Objects.requireNonNull(takesBefore ? before : after).getValue();
  }

  private static List<String> ofGrouping(Design design, String noun) {
    List<String> confounds = new ArrayList<>();
    if (withOneClass(design, design.recordingOf())
        == Design.count(design.allRows(), design.recordingOf())) {
      confounds.add(
          "Each recording holds one "
              + noun
              + " only, so whatever differs between recordings, such as"
              + " the electrodes' contact, may pass for the "
              + noun
              + ".");
    }
    long people = withOneClass(design, design.participantOf());
    if (2 * people >= design.participants().size()) {
      confounds.add(
          people
              + " of "
              + Words.count(design.participants().size(), "participant")
              + " have one "
              + noun
              + " only, so who a person is may pass for the "
              + noun
              + ".");
    }
    return confounds;
  }

  private static long withOneClass(Design design, int[] groupOf) {
    int[] targetOf = design.targetOf();
    return Design.grouped(design.allRows(), groupOf).stream()
        .filter(rows -> Design.count(rows, targetOf) == 1)
        .count();
  }
}
