package org.affectstream.core.report;

import static org.affectstream.core.report.Element.tag;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.classifier.Classifier;
import org.affectstream.core.evaluation.Assessment;
import org.affectstream.core.evaluation.Evaluation;
import org.affectstream.core.evaluation.Interval;
import org.affectstream.core.evaluation.Permutation;
import org.affectstream.core.evaluation.RegressionEvaluation;
import org.affectstream.core.model.Named;
import org.affectstream.core.model.RegressionScores;
import org.affectstream.core.model.TrainingData;

/** The top of the page: what was tried, how it scored, and what the score does not show. */
final class Headline {
  private Headline() {}

  static Element of(Assessment evaluation) {
    return tag("header")
        .add(
            tag("p", "kicker").text("affectstream evaluation"),
            tag("h1").text(title(evaluation)),
            tag("p", "summary").text(summary(evaluation)))
        .add(notices(evaluation))
        .add(cards(evaluation), tag("p", "verdict").text(verdict(evaluation)));
  }

  static String title(Assessment evaluation) {
    Named<Classifier> classifier = evaluation.learning().classifier();
    return evaluation.measuring().recipe().name()
        + (evaluation.learning().regresses() ? " with ridge" : "")
        + (classifier == null ? "" : " with " + classifier.name())
        + (evaluation.simulated() ? ", on simulated signal" : "");
  }

  static boolean beatsChance(Assessment evaluation) {
    return evaluation.interval().low() > evaluation.chance();
  }

  private static String summary(Assessment evaluation) {
    TrainingData test = evaluation.testData();
    return "Study: "
        + evaluation.data().study()
        + (test == null ? "" : ", tested on " + test.study())
        + (evaluation.classes().isEmpty()
            ? ". Estimates: " + evaluation.data().target()
            : ". Classes: " + String.join(", ", evaluation.classes()))
        + ". Held out: "
        + evaluation.heldOut()
        + ".";
  }

  private static List<Element> notices(Assessment evaluation) {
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

  private static Element cards(Assessment evaluation) {
    Interval interval = evaluation.interval();
    String name = evaluation.summary().scoreName();
    Element cards =
        tag("div", "cards")
            .add(
                card(
                    capitalised(name),
                    Numbers.score(evaluation.score()),
                    "chance is " + Numbers.score(evaluation.chance())),
                card(
                    "95 % confidence interval",
                    Numbers.range(interval.low(), interval.high()),
                    "over " + interval.units() + " " + interval.over()));
    if (evaluation instanceof Evaluation classes) {
      cards.add(
          card("Area under the ROC curve", Numbers.score(classes.auc()), "chance is 0.500"),
          card(
              "Log loss",
              Numbers.score(classes.raw().logLoss()),
              "a coin's is " + Numbers.score(classes.chanceLogLoss())));
    } else if (evaluation instanceof RegressionEvaluation numbers) {
      cards.add(errorCard(numbers.raw()));
    }
    cards.add(
        card(
            "Order alone",
            Numbers.score(evaluation.controls().order()),
            name + " without the EEG"));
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

  static Element errorCard(RegressionScores scores) {
    return card(
        "RMSE",
        Numbers.score(scores.rmse()),
        "the training mean's is " + Numbers.score(scores.chanceRmse()));
  }

  static String capitalised(String words) {
    return Character.toUpperCase(words.charAt(0)) + words.substring(1);
  }

  static Element card(String name, String value, String beside) {
    return tag("div", "card")
        .add(tag("p").text(name), tag("p", "value").text(value), tag("p").text(beside));
  }

  private static String averaging(Assessment evaluation) {
    if (evaluation instanceof Evaluation classes
        && classes.meanOverFolds()
        && classes.folds() > 1) {
      return " Scores are means over " + evaluation.folds() + " folds.";
    }
    return evaluation instanceof RegressionEvaluation numbers && numbers.meanOverPeople()
        ? " Scores are means of each person's own."
        : " Scores are of all held-out predictions together.";
  }

  private static String verdict(Assessment evaluation) {
    String interval =
        beatsChance(evaluation)
            ? "The whole interval lies above chance."
            : "The interval does not lie above chance: these data do not show that the method "
                + (evaluation.classes().isEmpty()
                    ? "follows the number."
                    : "tells the classes apart.");
    return interval
        + averaging(evaluation)
        + (evaluation.warnings().isEmpty()
            ? ""
            : " See " + Numbers.count(evaluation.warnings().size(), "warning") + " at the end.");
  }
}
