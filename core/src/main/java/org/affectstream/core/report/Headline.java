package org.affectstream.core.report;

import static org.affectstream.core.report.Element.tag;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.classifier.Classifier;
import org.affectstream.core.evaluation.Evaluation;
import org.affectstream.core.evaluation.Interval;
import org.affectstream.core.evaluation.Permutation;
import org.affectstream.core.model.Named;
import org.affectstream.core.model.TrainingData;

/** The top of the page: what was tried, how it scored, and what the score does not show. */
final class Headline {
  private Headline() {}

  static Element of(Evaluation evaluation) {
    return tag("header")
        .add(
            tag("p", "kicker").text("affectstream evaluation"),
            tag("h1").text(title(evaluation)),
            tag("p", "summary").text(summary(evaluation)))
        .add(notices(evaluation))
        .add(cards(evaluation), tag("p", "verdict").text(verdict(evaluation)));
  }

  static String title(Evaluation evaluation) {
    Named<Classifier> classifier = evaluation.learning().classifier();
    return evaluation.measuring().recipe().name()
        + (classifier == null ? "" : " with " + classifier.name())
        + (evaluation.simulated() ? ", on simulated signal" : "");
  }

  static boolean beatsChance(Evaluation evaluation) {
    return evaluation.interval().low() > evaluation.chance();
  }

  private static String summary(Evaluation evaluation) {
    TrainingData test = evaluation.testData();
    return "Study: "
        + evaluation.data().study()
        + (test == null ? "" : ", tested on " + test.study())
        + ". Classes: "
        + String.join(", ", evaluation.classes())
        + ". Held out: "
        + evaluation.heldOut()
        + ".";
  }

  private static List<Element> notices(Evaluation evaluation) {
    List<Element> notices = new ArrayList<>();
    if (evaluation.simulated()) {
      notices.add(
          notice(
              "Simulated signal.",
              "These scores test the method. They say nothing about real people."));
    }
    if (!evaluation.crossPerson()) {
      notices.add(
          notice(
              "No cross-person figure.",
              "People who were scored were also trained on, so this does not tell how the model would do on someone new."));
    }
    evaluation.controls().confounds().forEach(words -> notices.add(notice("A confound.", words)));
    return notices;
  }

  static Element notice(String lead, String text) {
    return tag("p", "notice").add(tag("strong").text(lead)).text(" " + text);
  }

  private static Element cards(Evaluation evaluation) {
    Interval interval = evaluation.interval();
    Element cards =
        tag("div", "cards")
            .add(
                card(
                    "Balanced accuracy",
                    Numbers.score(evaluation.balancedAccuracy()),
                    "chance is " + Numbers.score(evaluation.chance())),
                card(
                    "95 % confidence interval",
                    Numbers.score(interval.low()) + "–" + Numbers.score(interval.high()),
                    "over " + interval.units() + " " + interval.over()),
                card(
                    "Area under the ROC curve", Numbers.score(evaluation.auc()), "chance is 0.500"),
                card(
                    "Log loss",
                    Numbers.score(evaluation.raw().logLoss()),
                    "a coin's is " + Numbers.score(evaluation.chanceLogLoss())),
                card(
                    "Order alone",
                    Numbers.score(evaluation.controls().order()),
                    "balanced accuracy without the EEG"));
    Permutation permutation = evaluation.permutation();
    return cards.add(
        permutation == null
            ? card(
                "Held-out windows",
                Numbers.count(evaluation.windows()),
                "in " + Numbers.count(evaluation.folds(), "fold"))
            : card(
                "Permutation p",
                Numbers.rounded(permutation.p(), 2),
                permutation.asGood()
                    + " of "
                    + Numbers.count(permutation.permutations(), "shuffle")
                    + " did as well"));
  }

  static Element card(String name, String value, String beside) {
    return tag("div", "card")
        .add(tag("p").text(name), tag("p", "value").text(value), tag("p").text(beside));
  }

  private static String verdict(Evaluation evaluation) {
    String interval =
        beatsChance(evaluation)
            ? "The whole interval lies above chance."
            : "The interval does not lie above chance: these data do not show that the method tells the classes apart.";
    return interval
        + (evaluation.meanOverFolds() && evaluation.folds() > 1
            ? " Scores are means over " + evaluation.folds() + " folds."
            : " Scores are of all held-out predictions together.")
        + (evaluation.warnings().isEmpty()
            ? ""
            : " See " + Numbers.count(evaluation.warnings().size(), "warning") + " at the end.");
  }
}
