package org.affectstream.core.recording.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.TriggerLines;
import org.affectstream.core.recording.text.Cells;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.recording.text.Rows;

/** Finds the markers in a table's rows. Their samples are counted from their row's. */
final class TableMarkers {
  private final ReadContext context;
  private final Columns columns;

  /** Shape [columns of levels]: the level in the last row, and in the one before that. */
  private final String[] levels;

  private final String[] earlierLevels;

  /** Those of rows without a sample. */
  private final List<Annotation> waiting = new ArrayList<>();

  /** Those of the last sample, from which a passing trigger code can still be taken out. */
  private List<Annotation> last = List.of();

  TableMarkers(ReadContext context, Columns columns) {
    this.context = context;
    this.columns = columns;
    this.levels = new String[columns.levels.size()];
    Arrays.fill(levels, "");
    this.earlierLevels = levels.clone();
  }

  /** Keeps the marker of a row that has no sample; returns false if it has none either. */
  boolean keepForNextSample(Rows row) {
    String text = "";
    for (int column : columns.markers) {
      String cell = textOf(row, column);
      text += text.isEmpty() || cell.isEmpty() ? cell : "/" + cell;
    }
    if (!text.isEmpty() && waiting.size() < ReadContext.ANNOTATIONS) {
      waiting.add(new Annotation(0, 0, text));
    }
    return !text.isEmpty();
  }

  /**
   * Those of a sample's row and the waiting ones. The list is final once the next has been made.
   */
  List<Annotation> ofSample(Rows row) {
    keepForNextSample(row);
    for (int i = 0; i < levels.length; i++) {
      changeLevel(i, textOf(row, columns.levels.get(i)), row.line());
    }
    if (!row.isEmpty(columns.events.get(0))) {
      waiting.addAll(OpenVibeText.eventsOf(row, columns));
    }
    last = waiting.isEmpty() ? List.of() : new ArrayList<>(waiting);
    waiting.clear();
    return last;
  }

  List<Annotation> waiting() {
    return waiting;
  }

  private void changeLevel(int i, String level, long line) {
    if (!level.equals(levels[i])) {
      int before = codeOf(earlierLevels[i]);
      int code = codeOf(levels[i]);
      int after = codeOf(level);
      if (before >= 0
          && code > 0
          && after >= 0
          && !last.isEmpty()
          && TriggerLines.isPassing(before, code, after)
          && last.remove(new Annotation(0, 0, levels[i]))) {
        TriggerLines.warnOfPassing(context, "line " + (line - 1), before, code, after);
      }
      if (!level.isEmpty()) {
        waiting.add(new Annotation(0, 0, level));
      }
    }
    earlierLevels[i] = levels[i];
    levels[i] = level;
  }

  /** -1 for a level that is no trigger's code. */
  private static int codeOf(String level) {
    return level.isEmpty() ? 0 : level.matches("\\d{1,9}") ? Integer.parseInt(level) : -1;
  }

  /** Empty for 0 and for nothing. */
  private static String textOf(Rows row, int column) {
    double code = row.number(column);
    if (row.isEmpty(column) || code == 0 || Cells.isMissing(row.text(column))) {
      return "";
    }
    return Double.isFinite(code) ? NumberText.plain(code) : Cells.unguard(row.text(column));
  }
}
