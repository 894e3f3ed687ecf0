package org.affectstream.web.experiment;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.recording.text.Rows;
import org.affectstream.core.recording.text.TextTable;

/** Reads a table of norms, such as that of OASIS, for the stimuli in the two polar ranges. */
final class NormsTable {
  private static final String[] NAME_COLUMNS = {
    "file", "filename", "theme", "stimulus", "name", "image"
  };
  private static final String[] VALENCE_COLUMNS = {"valence_mean", "valence", "valmn"};
  private static final int MOST_ROWS = 100_000;

  /**
   * @param pool the stimuli in the two ranges
   * @param rowsWithoutFile their names, in any range
   */
  record Norms(List<Stimulus> pool, List<String> rowsWithoutFile, List<String> filesWithoutRow) {}

  private final StimulusFolder folder;
  private final ExperimentFile settings;
  private final Map<Path, Stimulus> byFile = new TreeMap<>();
  private final List<String> rowsWithoutFile = new ArrayList<>();
  private final Set<Path> filesWithoutRow;

  private NormsTable(StimulusFolder folder, ExperimentFile settings) {
    this.folder = folder;
    this.settings = settings;
    filesWithoutRow = folder.files();
  }

  /** Rows whose file the lab does not have are passed over. */
  static Norms read(Path table, StimulusFolder folder, ExperimentFile settings) {
    SetupFaults.officeFormat(table)
        .ifPresent(
            kind -> {
              throw new InputException(table + ": is " + kind + "; save the norms as CSV");
            });
    TextTable text = TextTable.open(table, "a table of norms in text", Feedback.NONE);
    Row header =
        text.head().stream()
            .filter(row -> row.indexOf(NAME_COLUMNS) >= 0 && row.indexOf(VALENCE_COLUMNS) >= 0)
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        table
                            + ": no row names a column for the stimulus ("
                            + String.join(", ", NAME_COLUMNS)
                            + ") and one for its valence ("
                            + String.join(", ", VALENCE_COLUMNS)
                            + ")"));
    NormsTable norms = new NormsTable(folder, settings);
    try (Rows rows = text.rowsAfter(header.line())) {
      while (rows.next()) {
        try {
          norms.take(rows.row(), header);
        } catch (InputException e) {
          throw new InputException(rows.place() + ": " + e.getMessage());
        }
      }
    }
    return new Norms(
        List.copyOf(norms.byFile.values()),
        List.copyOf(norms.rowsWithoutFile),
        norms.filesWithoutRow.stream().map(folder::nameOf).toList());
  }

  private void take(Row row, Row header) {
    if (row.line() > MOST_ROWS) {
      throw new InputException("a table of norms may have at most " + MOST_ROWS + " rows");
    }
    String name = row.text(header.indexOf(NAME_COLUMNS)).strip();
    Path file = folder.find(name).orElse(null);
    if (file == null) {
      if (!name.isEmpty()) {
        rowsWithoutFile.add(name);
      }
      return;
    }
    filesWithoutRow.remove(file);
    int column = header.indexOf(VALENCE_COLUMNS);
    double norm = row.number(column);
    if (!settings.normScale.holds(norm)) {
      throw new InputException(
          "the valence '"
              + row.text(column)
              + "' is not a number from "
              + settings.normScale
              + " (normScale)");
    }
    boolean positive = settings.positive.holds(norm);
    if ((positive || settings.negative.holds(norm))
        && byFile.put(file, new Stimulus(name, norm, positive, file)) != null) {
      throw new InputException("'" + name + "' is listed twice");
    }
  }
}
