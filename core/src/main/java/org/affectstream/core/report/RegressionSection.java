package org.affectstream.core.report;

import static org.affectstream.core.report.Element.tag;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.affectstream.core.evaluation.RegressionEvaluation;
import org.affectstream.core.model.RegressionScores;
import org.affectstream.core.recipe.Figure;

/** A number's held-out scores in detail. */
final class RegressionSection {
  private RegressionSection() {}

  static Element of(RegressionEvaluation evaluation) {
    return Html.section(
        "Held-out scores",
        "The model is " + evaluation.safeguards().inWords() + ".",
        List.of(trials(evaluation), scores(evaluation), participants(evaluation)));
  }

  private static Element trials(RegressionEvaluation evaluation) {
    Figure.Curve trials = evaluation.trials();
    double[] both =
        DoubleStream.concat(Arrays.stream(trials.x()), Arrays.stream(trials.y())).toArray();
    LinePlot plot =
        new LinePlot(
            "Estimates against true values",
            Axis.around(evaluation.data().target(), Arrays.stream(both)),
            Axis.around("Mean estimate", Arrays.stream(both)),
            340);
    return Html.figure(
        "half",
        "Each trial",
        "A model that is unsure keeps near the mean, so its dots lie flatter than the diagonal.",
        plot.withDiagonal("exact").scatter(trials));
  }

  private static Element scores(RegressionEvaluation evaluation) {
    List<List<String>> rows = new ArrayList<>();
    String basis = evaluation.meanOverPeople() ? "Within people" : "All windows";
    rows.add(row(basis, evaluation.raw()));
    RegressionScores smoothed = evaluation.smoothed();
    if (smoothed != null) {
      rows.add(row("Smoothed", smoothed));
    }
    if (evaluation.meanOverPeople()) {
      rows.add(row("All windows", evaluation.pooled()));
    }
    return Html.figure(
        "half",
        "Scores",
        "RMSE is the root of the mean squared error. The last column is that of always answering with the training mean.",
        Html.table(List.of("", "Correlation", "Concordance", "RMSE", "The mean's"), rows),
        tag("p")
            .text(
                "Correlation between people's means: "
                    + Numbers.score(evaluation.betweenPeople())));
  }

  private static List<String> row(String name, RegressionScores of) {
    return List.of(
        name,
        Numbers.score(of.correlation()),
        Numbers.score(of.concordance()),
        Numbers.score(of.rmse()),
        Numbers.score(of.chanceRmse()));
  }

  private static Element participants(RegressionEvaluation evaluation) {
    return Html.figure(
        "whole",
        "Each participant",
        "",
        Html.table(
            List.of("Participant", "Trials", "Windows", "Correlation", "RMSE", "The mean's RMSE"),
            evaluation.perParticipant().stream()
                .map(
                    of ->
                        List.of(
                            of.participant(),
                            Numbers.count(of.trials()),
                            Numbers.count(of.windows()),
                            Numbers.score(of.correlation()),
                            Numbers.score(of.rmse()),
                            Numbers.score(of.chanceRmse())))
                .toList()));
  }
}
