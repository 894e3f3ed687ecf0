package org.affectstream.core.evaluation;

import java.util.List;
import java.util.Map;
import org.affectstream.core.classifier.Classifier;
import org.affectstream.core.classifier.Ridge;
import org.affectstream.core.model.HeldOutScores;
import org.affectstream.core.model.Learning;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.model.Named;
import org.affectstream.core.model.TrainingData;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Windowing;
import org.jspecify.annotations.Nullable;

/** How one method did on held-out data, whether it gives classes or a number. */
public sealed interface Assessment permits Evaluation, RegressionEvaluation {
  /** What methods are ranked by: the balanced accuracy, or the correlation. */
  double score();

  /** What guessing would score. */
  double chance();

  /** Of {@link #score}. */
  Interval interval();

  /** The same score, for each participant who has one. */
  Map<String, Double> scoresByPerson();

  @Nullable Permutation permutation();

  @Nullable Double unfamiliar();

  Controls controls();

  int windows();

  int folds();

  String cv();

  String heldOut();

  boolean crossPerson();

  List<Rejection> rejected();

  TrainingData data();

  @Nullable TrainingData testData();

  Measuring measuring();

  Learning learning();

  SafeguardSettings safeguards();

  List<String> warnings();

  List<HeldOutWindow> predictions();

  @Nullable Explanation explanation();

  /** None for a number. */
  List<String> classes();

  /** What a model file keeps of it. */
  HeldOutScores summary();

  /** One line of {@link #settings}. */
  record Setting(String name, String value) {}

  /** Whether any of the signal was made up. */
  default boolean simulated() {
    TrainingData test = testData();
    return data().simulated() || (test != null && test.simulated());
  }

  /** The method in words, for people. */
  default List<Setting> settings() {
    Learning learning = learning();
    Measuring measuring = measuring();
    Named<Classifier> classifier = learning.classifier();
    Ridge ridge = learning.ridge();
    Windowing windowing = measuring.windowing();
    return List.of(
        new Setting("Recipe", withOptions(measuring.recipe())),
        new Setting(
            ridge == null ? "Classifier" : "Regression",
            classifier == null
                ? (ridge == null ? "the recipe's own" : withOptions(new Named<>("ridge", ridge)))
                : learning.tune()
                    ? classifier.name() + ", tuned in inner folds"
                    : withOptions(classifier)),
        new Setting("Selection", Selections.text(learning.selections())),
        new Setting("Sites", Site.join(measuring.sites()).replace(',', ' ')),
        new Setting(
            "Windows",
            Words.number(windowing.seconds())
                + " s, every "
                + Words.number(windowing.hopSeconds())
                + " s"),
        new Setting("Preprocessing", measuring.preprocessing().inWords(measuring.sites())),
        new Setting("Calibration", measuring.calibrated() ? "by each person's baseline" : "none"),
        new Setting("Cleaning", measuring.cleaning().word()),
        new Setting("Safeguards", safeguards().inWords()),
        new Setting("Seed", String.valueOf(learning.seed())));
  }

  private static String withOptions(Named<?> part) {
    String options = Options.text(part.settings());
    return options.isEmpty() ? part.name() : part.name() + " (" + options + ")";
  }
}
