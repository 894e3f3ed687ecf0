package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.math.SignedRank;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.model.Recipes;
import org.affectstream.core.recipe.Extractor;
import org.affectstream.core.recipe.FitContext;
import org.affectstream.core.recipe.PairRatios;
import org.affectstream.core.recipe.RecipeKind;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.SitePair;
import org.affectstream.core.study.Study;

/**
 * Whether each left/right ratio differs from zero in each class, by Wilcoxon's signed-rank test
 * (the first analysis of Mouri et al. 2023).
 *
 * @param calibrated whether the ratios are changes from each person's baseline
 * @param threshold {@code alpha} over the number of tests (Bonferroni)
 * @param participantsNeeded the fewest participants whose medians could give a p below it
 * @param tests class after class
 */
public record Asymmetry(
    String study,
    boolean simulated,
    String recipe,
    boolean calibrated,
    double alpha,
    double threshold,
    int participantsNeeded,
    List<Rejection> rejected,
    List<Ratio> tests) {
  /** ln(left / right) of one band and pair of sites, in one class. */
  public record Ratio(
      String label, String band, Site left, Site right, Outcome windows, Outcome participants) {}

  /**
   * One test, over windows or over participants' medians.
   *
   * @param median above 0 when the left has more
   * @param statistic the smaller rank sum
   */
  public record Outcome(int n, double median, double statistic, double p, boolean significant) {
    static Outcome of(double[] values, double threshold) {
      SignedRank test = SignedRank.of(values);
      return new Outcome(
          values.length, medianOf(values), test.statistic(), test.p(), test.p() < threshold);
    }
  }

  /** The names of the recipes whose features are such ratios. */
  public static List<String> recipes() {
    return Recipes.ALL.stream()
        .filter(kind -> kind.extractor() == PairRatios.class)
        .map(RecipeKind::name)
        .toList();
  }

  /** Of the settings, those count that say how windows are measured. */
  public static Asymmetry of(
      Study study, TrainingSettings settings, double alpha, Feedback feedback) {
    check(study, settings, alpha);
    Study used = Studies.of(study, settings.participant());
    Measuring measuring = Survey.of(List.of(used), feedback).measuring(settings, feedback);
    Design design = Design.of(used, used.classes());
    MeasuredStudy data = StudyLoader.load(used, design, measuring, new Warnings(feedback));
    FitContext context = new FitContext(measuring.sites(), design.classes(), 0, feedback);
    Extractor extractor =
        measuring.recipe().settings().fit(data.examples(design.allRows()), context).extractor();
    List<Band> bands = ((PairRatios) extractor).bands();
    List<SitePair> pairs = SitePair.among(measuring.sites());
    double threshold = alpha / (design.classes().size() * bands.size() * pairs.size());
    List<Ratio> tests = new ArrayList<>();
    for (int label = 0; label < design.classes().size(); label++) {
      List<double[][]> people = windowsByParticipant(data, label);
      for (int f = 0; f < bands.size() * pairs.size(); f++) {
        List<double[]> values = column(people, f);
        SitePair pair = pairs.get(f % pairs.size());
        tests.add(
            new Ratio(
                design.classes().get(label),
                bands.get(f / pairs.size()).name(),
                pair.left(),
                pair.right(),
                Outcome.of(values.stream().flatMapToDouble(Arrays::stream).toArray(), threshold),
                Outcome.of(values.stream().mapToDouble(Asymmetry::medianOf).toArray(), threshold)));
      }
    }
    return new Asymmetry(
        used.name(),
        data.simulated(),
        settings.recipe().name(),
        measuring.calibrated(),
        alpha,
        threshold,
        SignedRank.countNeeded(threshold),
        data.rejected(),
        tests);
  }

  private static void check(Study study, TrainingSettings settings, double alpha) {
    if (!(alpha >= 1e-6 && alpha < 1)) {
      throw new InputException("--alpha must be at least 0.000001 and below 1, got " + alpha);
    }
    if (!recipes().contains(settings.recipe().name())) {
      throw new InputException(
          settings.recipe().name()
              + " gives no left/right ratios; the recipes that do are "
              + String.join(", ", recipes()));
    }
    if (study.trials().isEmpty()) {
      throw new InputException(study.name() + ": has no trials");
    }
  }

  /** Shape [participants with a window of the class][windows][ratios]. */
  private static List<double[][]> windowsByParticipant(MeasuredStudy data, int label) {
    Design design = data.design();
    int[] rows =
        Arrays.stream(data.usable(design.allRows()))
            .filter(row -> design.labelOf()[row] == label)
            .toArray();
    return Design.grouped(rows, design.participantOf()).stream()
        .map(own -> data.examples(own).rows())
        .toList();
  }

  private static List<double[]> column(List<double[][]> people, int index) {
    return people.stream()
        .map(windows -> Arrays.stream(windows).mapToDouble(window -> window[index]).toArray())
        .toList();
  }

  private static double medianOf(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
