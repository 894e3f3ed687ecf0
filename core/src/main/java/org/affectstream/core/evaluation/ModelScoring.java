package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.evaluation.CrossValidator.Outcome;
import org.affectstream.core.model.Fitted;
import org.affectstream.core.model.Learning;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelContent;
import org.affectstream.core.study.Study;
import org.jspecify.annotations.Nullable;

/** Scores a finished model, with its own weights, on what it has not seen of a study. */
public final class ModelScoring {
  private ModelScoring() {}

  /**
   * Each person is a fold, so that all count equally, as in cross-validation. The model never saw
   * these labels, so a permutation of them needs no refit.
   *
   * @param participant null for everyone, or for the owner of a personal model
   */
  public static Assessment score(
      Study study,
      Model model,
      @Nullable String participant,
      EvaluationSettings how,
      Feedback feedback) {
    model.checkRunnable();
    Warnings warnings = new Warnings(feedback);
    Study chosen = Studies.of(study, participant == null ? model.participant() : participant);
    Study used = Studies.toScore(new Exposure(model, chosen).unseen(warnings), model, warnings);
    Design design = Studies.designFor(used, model);
    TrainingSettings settings = settingsOf(model);
    MeasuredStudy data =
        measure(used, design, model, settings.safeguards().leadInSeconds(), warnings);
    if (model.simulated() != data.simulated()) {
      throw new InputException(
          study.name()
              + (model.simulated()
                  ? ": is real, and the model was trained on simulated signal"
                  : ": is simulated, and says nothing of a model for real people"));
    }
    Fitted fitted = model.content().fitted();
    List<Fold> folds = folds(data);
    List<Outcome> outcomes = new ArrayList<>();
    for (Fold fold : folds) {
      List<HeldOutRow> rows =
          HeldOutRow.of(fitted, model.safeguards(), data, fold.test(), outcomes.size());
      outcomes.add(new Outcome(rows, model.safeguards(), "", null));
    }
    List<Prediction> predictions =
        outcomes.stream()
            .flatMap(each -> each.rows().stream())
            .map(HeldOutRow::prediction)
            .toList();
    boolean crossPerson = !design.participants().contains(model.participant());
    return new Assessor(data, settings, how, warnings)
        .result(
            new Assessor.Holdout(
                data,
                folds,
                (crossPerson ? CrossValidation.PARTICIPANT : CrossValidation.TRIAL).word(),
                (crossPerson ? "people whom" : "recordings that")
                    + " model "
                    + model.id()
                    + " has not seen",
                crossPerson),
            outcomes,
            labels -> Prediction.score(predictions, design.withLabels(labels)),
            how.explain() ? Explanation.of(fitted, List.of(), data) : null);
  }

  /** The same model with these scores inside, and so with another id and their evidence. */
  public static Model withScores(Model model, Assessment scores) {
    ModelContent content = model.content();
    return Model.of(
        new ModelContent(
            content.name(),
            content.participant(),
            content.classes(),
            content.valences(),
            content.data(),
            scores.summary(),
            content.measuring(),
            content.learning(),
            content.fitted(),
            content.safeguards()));
  }

  static MeasuredStudy measure(
      Study study, Design design, Model model, double leadInSeconds, Warnings warnings) {
    Measuring measuring = model.content().measuring();
    Survey.of(List.of(study), warnings).checkFits(measuring);
    return StudyLoader.load(study, design, measuring, leadInSeconds, warnings);
  }

  /**
   * Only the control for order learns from the training rows. A lone person's trials take turns.
   */
  private static List<Fold> folds(MeasuredStudy data) {
    Design design = data.design();
    int[] rows = data.usable(design.allRows());
    int[] unitOf =
        Design.count(rows, design.participantOf()) > 1 ? design.participantOf() : design.trialOf();
    if (Design.count(rows, unitOf) < 2) {
      throw new InputException(design.study() + ": has one trial, and scoring needs two or more");
    }
    return Design.grouped(rows, unitOf).stream()
        .map(
            test ->
                new Fold(
                    Arrays.stream(rows).filter(row -> unitOf[row] != unitOf[test[0]]).toArray(),
                    test))
        .toList();
  }

  private static TrainingSettings settingsOf(Model model) {
    Learning learning = model.content().learning();
    return TrainingSettings.builder()
        .target(model.data().target())
        .recipe(model.content().measuring().recipe())
        .classifier(learning.classifier())
        .selections(learning.regresses() ? null : learning.selections())
        .numeric(learning.numeric())
        .tune(learning.tune())
        .seed(learning.seed())
        .safeguards(SafeguardSettings.of(model.safeguards()))
        .build();
  }
}
