package org.affectstream.ops.cli.learning;

import org.affectstream.core.evaluation.RegressionEvaluation;
import org.affectstream.core.model.RegressionScores;

/** The tables that only the evaluation of a number has. */
final class RegressionText {
  private RegressionText() {}

  static Columns scores(RegressionEvaluation result) {
    Columns table =
        new Columns(1).row("Estimates", "Correlation", "Concordance", "RMSE", "The mean's RMSE");
    addRow(table, result.meanOverPeople() ? "Within people" : "All windows", result.raw());
    RegressionScores smoothed = result.smoothed();
    if (smoothed != null) {
      addRow(table, "Smoothed", smoothed);
    }
    if (result.meanOverPeople()) {
      addRow(table, "All windows", result.pooled());
    }
    return table.row("Between people", result.betweenPeople());
  }

  static Columns perParticipant(RegressionEvaluation result) {
    Columns table =
        new Columns(1)
            .row("Participant", "Trials", "Windows", "Correlation", "RMSE", "The mean's RMSE");
    result
        .perParticipant()
        .forEach(
            of ->
                table.row(
                    of.participant(),
                    of.trials(),
                    of.windows(),
                    of.correlation(),
                    of.rmse(),
                    of.chanceRmse()));
    return table;
  }

  private static void addRow(Columns table, String name, RegressionScores of) {
    table.row(name, of.correlation(), of.concordance(), of.rmse(), of.chanceRmse());
  }
}
