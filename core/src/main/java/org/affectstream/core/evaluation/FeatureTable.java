package org.affectstream.core.evaluation;

import java.util.List;
import java.util.function.Consumer;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.model.Learning;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.model.Model;
import org.affectstream.core.recipe.Extractor;
import org.affectstream.core.recipe.Feature;
import org.affectstream.core.recipe.FitContext;
import org.affectstream.core.recipe.Pca;
import org.affectstream.core.recipe.Recipe;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.jspecify.annotations.Nullable;

/** The features of every usable window of a study, before any scaling or selection. */
public final class FeatureTable {
  /**
   * One window.
   *
   * @param file the recording's name, without its folder
   * @param seconds where the window starts in it
   * @param features shape [features]
   */
  public record Row(Trial trial, String file, double seconds, double[] features) {}

  private final MeasuredStudy data;
  private final Extractor extractor;
  private final List<String> classes;
  private final boolean numeric;

  private FeatureTable(
      MeasuredStudy data,
      Extractor extractor,
      List<String> classes,
      Learning learning,
      Feedback feedback) {
    this.numeric = learning.regresses();
    this.data = data;
    this.extractor = extractor;
    this.classes = classes;
    if (!data.rejected().isEmpty()) {
      feedback.warn("rejected windows have no row: " + Rejection.text(data.rejected()));
    }
  }

  /** Under a recipe that is fitted to this whole study. */
  public static FeatureTable of(Study study, TrainingSettings settings, Feedback feedback) {
    Warnings warnings = new Warnings(feedback);
    Study used = Studies.toLearn(study, settings, Feedback.NONE);
    Measuring measuring = Survey.of(List.of(used), warnings).measuring(settings, warnings);
    Recipe recipe = measuring.recipe().settings();
    Design design = usesLabels(recipe) ? Design.of(used) : Design.of(used, used.classes());
    MeasuredStudy data = StudyLoader.load(used, design, measuring, warnings);
    FitContext context =
        new FitContext(
            measuring.measuredSites(), design.classes(), settings.learning().seed(), warnings);
    Extractor extractor = recipe.fit(data.examples(design.allRows()), context).extractor();
    if (usesLabels(recipe)) {
      warnings.warn(leak(measuring, "all these people"));
    }
    return new FeatureTable(data, extractor, design.classes(), settings.learning(), warnings);
  }

  /**
   * Exactly as the model's classifier gets them live.
   *
   * @param participant null for everyone
   */
  public static FeatureTable of(
      Study study, Model model, @Nullable String participant, Feedback feedback) {
    Warnings warnings = new Warnings(feedback);
    Study used =
        Targets.labelled(
            Studies.of(study, participant), model.content().learning().numeric(), Feedback.NONE);
    MeasuredStudy data =
        ModelScoring.measure(used, Design.of(used, used.classes()), model, 0, warnings);
    List<String> seen = new Exposure(model, used).seenParticipants();
    if (usesLabels(data.measuring().recipe().settings()) && !seen.isEmpty()) {
      warnings.warn(leak(data.measuring(), Words.some(seen)));
    }
    return new FeatureTable(
        data,
        model.content().fitted().extractor(),
        model.classes(),
        model.content().learning(),
        warnings);
  }

  /** Shape [features], such as "alpha Fp1". */
  public List<String> names() {
    return extractor.describe(data.measuring().measuredSites(), classes).stream()
        .map(Feature::name)
        .toList();
  }

  /** Whether the trials' labels are numbers to be estimated, and not classes. */
  public boolean numeric() {
    return numeric;
  }

  public boolean simulated() {
    return data.simulated();
  }

  /** In the study's order. */
  public void forEach(Consumer<Row> each) {
    for (int row : data.design().allRows()) {
      Trial trial = data.design().rows().get(row);
      data.windowsOf(row)
          .forEach(
              window ->
                  each.accept(
                      new Row(
                          trial,
                          Words.lastSegment(trial.source().name()),
                          window.seconds(),
                          extractor.features(window.measurement()))));
    }
  }

  /** PCA needs no classes, but weighs them equally where there are some. */
  private static boolean usesLabels(Recipe recipe) {
    return recipe.needsClasses() || recipe instanceof Pca;
  }

  private static String leak(Measuring measuring, String people) {
    return "these "
        + measuring.recipe().name()
        + " features were fitted on the labels of "
        + people
        + ", which leak into your own cross-validation and flatter its scores; band-power and tangent use no labels";
  }
}
