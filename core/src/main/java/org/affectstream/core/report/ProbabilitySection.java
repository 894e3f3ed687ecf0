package org.affectstream.core.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.evaluation.Evaluation;
import org.affectstream.core.model.ProbabilityScores;

/** Whether the held-out probabilities mean what they say, and how steady they are. */
final class ProbabilitySection {
  private ProbabilitySection() {}

  static Element of(Evaluation evaluation) {
    Double unfamiliar = evaluation.unfamiliar();
    return Html.section(
        "Can the probabilities be believed?",
        "The model is "
            + evaluation.safeguards().inWords()
            + "."
            + (unfamiliar == null
                ? ""
                : " Screening would turn away "
                    + Numbers.rounded(100 * unfamiliar, 2)
                    + " % of the held-out windows; they are scored all the same."),
        List.of(reliability(evaluation), scores(evaluation)));
  }

  private static Element reliability(Evaluation evaluation) {
    LinePlot plot =
        new LinePlot(
            "Reliability diagram",
            Axis.zeroToOne("The label's probability"),
            Axis.zeroToOne("Share of labels that were right"),
            340);
    return Html.figure(
        "half",
        "Reliability diagram",
        "Windows in bins of a tenth, with the classes counting equally. Below the diagonal the model is too sure."
            + " A bin may hold only a few windows.",
        plot.withDiagonal("honest").draw(evaluation.reliability(), true));
  }

  private static Element scores(Evaluation evaluation) {
    List<List<String>> columns = new ArrayList<>();
    columns.add(
        List.of(
            "",
            "Log loss",
            "Brier score",
            "Calibration error",
            "Share over 0.99",
            "Flips a minute",
            "Balanced accuracy"));
    columns.add(column("Each window", evaluation.raw()));
    Stream.ofNullable(evaluation.smoothed()).forEach(of -> columns.add(column("Smoothed", of)));
    List<List<String>> rows =
        IntStream.range(0, columns.get(0).size())
            .mapToObj(row -> columns.stream().map(column -> column.get(row)).toList())
            .toList();
    return Html.figure(
        "half",
        "Scores of the probabilities",
        "Lower is better, but for the accuracy. A coin's log loss is "
            + Numbers.score(evaluation.chanceLogLoss())
            + ". Flips are changes of label within a trial.",
        Html.table(rows.get(0), rows.subList(1, rows.size())));
  }

  private static List<String> column(String name, ProbabilityScores of) {
    Double flips = of.flipsPerMinute();
    return List.of(
        name,
        Numbers.score(of.logLoss()),
        Numbers.score(of.brier()),
        Numbers.score(of.calibrationError()),
        Numbers.score(of.nearCertain()),
        flips == null ? "–" : Numbers.rounded(flips, 2),
        Numbers.score(of.balancedAccuracy()));
  }
}
