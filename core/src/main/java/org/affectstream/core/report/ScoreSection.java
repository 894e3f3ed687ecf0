package org.affectstream.core.report;

import static org.affectstream.core.report.Element.tag;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.affectstream.core.evaluation.ClassScores;
import org.affectstream.core.evaluation.Evaluation;

/** The held-out scores in detail. */
final class ScoreSection {
  private static final int MOST_ROOMY_CLASSES = 5;

  private ScoreSection() {}

  static Element of(Evaluation evaluation) {
    return Html.section(
        "Held-out scores",
        "",
        List.of(
            participants(evaluation), roc(evaluation), confusion(evaluation), metrics(evaluation)));
  }

  private static Element participants(Evaluation evaluation) {
    List<List<String>> rows =
        evaluation.perParticipant().stream()
            .map(
                p ->
                    List.of(
                        p.participant(),
                        Numbers.count(p.trials()),
                        Numbers.count(p.windows()),
                        Numbers.count(p.classes()),
                        Numbers.score(p.balancedAccuracy()),
                        Numbers.score(p.auc())))
            .toList();
    boolean someLackAClass =
        evaluation.perParticipant().stream()
            .anyMatch(p -> p.classes() < evaluation.perClass().size());
    return Html.figure(
        "whole",
        "Each participant",
        "The solid line is the overall score, the band its 95 % confidence interval, and the dashed line chance."
            + (someLackAClass
                ? " A hollow dot is someone who lacks a class; that score is over the classes they have, and chance differs."
                : ""),
        ParticipantPlot.of(evaluation),
        tag("details")
            .add(
                tag("summary").text("The numbers"),
                Html.table(
                    List.of(
                        "Participant", "Trials", "Windows", "Classes", "Balanced accuracy", "AUC"),
                    rows)));
  }

  private static Element roc(Evaluation evaluation) {
    LinePlot plot =
        new LinePlot(
            "ROC curves",
            Axis.zeroToOne("False positive rate"),
            Axis.zeroToOne("Sensitivity"),
            340);
    return Html.figure(
        "half",
        "ROC curves",
        "Each class against the rest, from all held-out predictions together."
            + (evaluation.meanOverFolds() && evaluation.folds() > 1
                ? " Their areas can differ from the AUC, which is a mean over folds."
                : ""),
        plot.withDiagonal("chance").draw(evaluation.roc(), false));
  }

  private static Element confusion(Evaluation evaluation) {
    List<String> classes = evaluation.classes();
    Element names = tag("tr").add(tag("th", "heading").text("True class"));
    classes.forEach(name -> names.add(tag("th").set("scope", "col").text(name)));
    Element predicted =
        tag("tr")
            .add(
                tag("td"),
                tag("th", "heading").set("colspan", classes.size()).text("Predicted class"));
    Element body = tag("tbody");
    for (int c = 0; c < classes.size(); c++) {
      body.add(confusionRow(classes.get(c), evaluation.confusion()[c]));
    }
    boolean roomy = classes.size() <= MOST_ROOMY_CLASSES;
    return Html.figure(
        roomy ? "half" : "whole",
        "Confusion matrix",
        "Each row's held-out windows, as shares and counts. The colour runs from white at 0 % to dark blue at 100 %.",
        tag("table", roomy ? "confusion" : "confusion many")
            .add(tag("thead").add(predicted, names), body));
  }

  private static Element confusionRow(String name, int[] counts) {
    int total = Arrays.stream(counts).sum();
    Element row = tag("tr").set("style", "height:" + Math.max(36, 280 / counts.length) + "px");
    row.add(tag("th").set("scope", "row").text(name));
    for (int count : counts) {
      double share = (double) count / total;
      row.add(
          tag("td", share > 0.62 ? "on-dark" : "on-light")
              .set("style", "background:" + Palette.sequential(total == 0 ? 0 : share))
              .add(tag("b").text(Numbers.percent(share)))
              .text(Numbers.count(count)));
    }
    return row;
  }

  private static Element metrics(Evaluation evaluation) {
    return Html.figure(
        "whole",
        "Each class against the rest",
        "PPV and NPV are the positive and negative predictive values; G-mean is the geometric mean of sensitivity and specificity."
            + " Guessing gives an AUC-ROC of 0.5, and an AUC-PR equal to the class's share of the windows.",
        Html.table(
            List.of(
                "Class",
                "Windows",
                "Sensitivity",
                "Specificity",
                "PPV",
                "NPV",
                "F1",
                "G-mean",
                "AUC-ROC",
                "AUC-PR"),
            evaluation.perClass().stream().map(ScoreSection::metricsRow).toList()));
  }

  private static List<String> metricsRow(ClassScores c) {
    return Stream.concat(
            Stream.of(c.label(), Numbers.count(c.windows())),
            Stream.of(
                    c.sensitivity(),
                    c.specificity(),
                    c.ppv(),
                    c.npv(),
                    c.f1(),
                    c.gMean(),
                    c.aucRoc(),
                    c.aucPr())
                .map(Numbers::score))
        .toList();
  }
}
