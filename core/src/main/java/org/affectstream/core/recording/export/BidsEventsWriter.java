package org.affectstream.core.recording.export;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.RecordingSummary;
import org.affectstream.core.recording.bids.OwnColumns;
import org.affectstream.core.recording.text.NumberText;
import org.jspecify.annotations.Nullable;

/** Writes a session's markers as events.tsv, with what is known of those that are trials. */
final class BidsEventsWriter {
  private final RecordingSummary summary;
  private final Map<Annotation, BidsSession.MarkedAs> trials = new HashMap<>();
  private final List<String> rated;

  BidsEventsWriter(RecordingSummary summary, List<BidsSession.MarkedAs> marked) {
    this.summary = summary;
    marked.forEach(trial -> trials.put(trial.marker(), trial));
    this.rated =
        marked.stream()
            .flatMap(trial -> trial.ratings().keySet().stream())
            .distinct()
            .sorted()
            .toList();
  }

  void write(Path file) {
    List<String> header =
        new ArrayList<>(
            List.of(
                "onset", "duration", "sample", "trial_type", OwnColumns.KIND, OwnColumns.VALENCE));
    rated.forEach(name -> header.add(name + OwnColumns.RATING));
    BidsText.writeTable(
        file, header, rows -> summary.annotations().forEach(marker -> rows.accept(row(marker))));
  }

  private List<String> row(Annotation marker) {
    BidsSession.MarkedAs trial = trials.get(marker);
    List<String> cells =
        new ArrayList<>(
            List.of(
                NumberText.plain(marker.sample() / summary.info().layout().rate(), 7),
                NumberText.plain(marker.seconds(), 7),
                Long.toString(marker.sample()),
                marker.text(),
                trial == null ? "marker" : trial.trainable() ? OwnColumns.TRIAL : "other_trial",
                number(trial == null ? null : trial.valence())));
    rated.forEach(name -> cells.add(number(trial == null ? null : trial.ratings().get(name))));
    return cells;
  }

  private static String number(@Nullable Double value) {
    return value == null ? "" : NumberText.plain(value);
  }

  /** Of the columns that BIDS does not define itself. */
  Map<String, String> descriptions() {
    Map<String, String> descriptions = new HashMap<>();
    descriptions.put("sample", "The index of the event's sample, from 0.");
    descriptions.put("trial_type", "A trial's label, or another marker's text.");
    descriptions.put(
        OwnColumns.KIND,
        "trial for a trial or a baseline; other_trial for one that overlaps another or has no label; marker for the rest.");
    descriptions.put(
        OwnColumns.VALENCE, "The valence that the stimulus is meant to have, from -1 to 1.");
    rated.forEach(
        name ->
            descriptions.put(
                name + OwnColumns.RATING,
                "The participant's rating of "
                    + name
                    + ", from -1 at the scale's bottom to 1 at its top."));
    return descriptions;
  }
}
