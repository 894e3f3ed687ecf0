package org.affectstream.core.evaluation;

import java.util.List;
import org.affectstream.core.base.Json;
import org.affectstream.core.model.Model;
import org.affectstream.core.study.Trial;

/**
 * What a model that had not seen it said of one window.
 *
 * @param file the recording's name, without its folder
 * @param seconds where the window starts in it
 * @param fold counted from 0
 * @param probabilities shape [classes]; empty for a model of a number
 */
public record HeldOutWindow(
    String participant,
    String trial,
    String file,
    double seconds,
    int fold,
    String truth,
    String predicted,
    double[] probabilities) {

  static List<HeldOutWindow> of(List<HeldOutRow> rows, Design design) {
    return rows.stream()
        .flatMap(row -> row.own().stream().map(result -> of(row, result, design)))
        .toList();
  }

  private static HeldOutWindow of(HeldOutRow row, HeldOutRow.Result result, Design design) {
    Trial trial = design.rows().get(row.row());
    return new HeldOutWindow(
        trial.participant(),
        trial.id(),
        Words.lastSegment(trial.source().name()),
        result.seconds(),
        row.fold(),
        trial.label(),
        design.isNumeric()
            ? Json.line(result.probabilities()[0])
            : design.classes().get(Model.mostProbable(result.probabilities())),
        design.isNumeric() ? new double[0] : result.probabilities());
  }
}
