package org.affectstream.core.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.text.Cells;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.recording.text.Rows;
import org.affectstream.core.recording.text.TextTable;

/** Reads a study from its table: a trial a row, under a header that names the columns. */
public final class StudyTable {
  /** The column that holds the classes, unless the user names another. */
  public static final String LABEL = "label";

  private static final int MOST_ROWS = 1_000_000;
  private static final List<String> KNOWN =
      List.of(
          "file",
          "participant",
          LABEL,
          "start",
          "end",
          "valence",
          "rate",
          "trial",
          "unit",
          "montage",
          "channels",
          "mains",
          "simulated",
          "part",
          "bits",
          "ignore_clock");

  private final Path table;
  private final Row header;
  private StudyColumns columns;
  private final ReadOptions options;
  private final String target;
  private final Feedback feedback;
  private final Spellings labels;
  private final Spellings participants;

  private StudyTable(
      Path table, StudyColumns columns, ReadOptions options, String target, Feedback feedback) {
    this.table = table;
    this.header = columns.names();
    this.columns = columns;
    this.options = options;
    this.target = target;
    this.feedback = feedback;
    this.labels = new Spellings(target, feedback);
    this.participants = new Spellings("participant", feedback);
  }

  /**
   * Reads the table and checks that its files exist; it does not open them.
   *
   * @param options for every file, where its row does not say otherwise
   * @param targetColumn the column that holds the classes, usually {@link #LABEL}
   */
  public static Study read(
      Path table, ReadOptions options, String targetColumn, Feedback feedback) {
    TextTable text =
        TextTable.open(
            table,
            "a study: that is a table in text, with the columns file, participant and label",
            feedback);
    Row header = headerOf(text);
    StudyTable reader =
        new StudyTable(
            table,
            StudyColumns.of(header, table + ", line " + header.line()),
            options,
            targetColumn,
            feedback);
    reader.checkColumns();
    checkLength(text, header);
    List<Trial> trials = reader.trials(text);
    Study study = new Study(table.toString(), trials);
    if (study.trials().isEmpty()) {
      throw new InputException(
          table + ": has no trials" + (trials.isEmpty() ? "" : ", only baselines"));
    }
    StudyChecks.warnOfLoneLabels(study, targetColumn, feedback);
    StudyChecks.warnOfOverlaps(study, feedback);
    return study;
  }

  private List<Trial> trials(TextTable text) {
    int widest =
        text.head().stream()
            .filter(row -> row.line() > header.line())
            .mapToInt(row -> row.cells().size())
            .max()
            .orElse(header.width());
    String tooWide = table + ", line " + header.line() + ": " + header.widerThan(widest);
    if (widest < header.width() && header.hasSplitName()) {
      throw new InputException(tooWide);
    }
    List<Trial> trials = new ArrayList<>();
    try (Rows rows = text.rowsAfter(header.line())) {
      boolean legacy = false;
      while (rows.next()) {
        if (!legacy && rows.isLegacy()) {
          legacy = true;
          feedback.warn(
              rows.place()
                  + ": is not UTF-8, and is read as Windows-1252; if names look wrong, save the table as UTF-8");
        }
        if (trials.isEmpty() && StudyColumns.isUnits(rows.row())) {
          columns = columns.withUnits(rows.row(), rows.place());
        } else if (!rows.terminated() && looksCut(rows.row(), text, header)) {
          feedback.warn(
              rows.place()
                  + ": the last line seems to be cut short, and is left out; if it is whole, end it with a line break");
        } else {
          trial(rows.row(), rows.place()).ifPresent(trials::add);
        }
      }
    } catch (InputException e) {
      throw widest < header.width() ? new InputException(e.getMessage() + ". " + tooWide, e) : e;
    }
    return trials;
  }

  /** Whether the file is a table with a study's header, and so not a recording. */
  public static boolean isStudy(Path file) {
    try {
      return TextTable.open(file, "a study", Feedback.NONE).head().stream()
          .anyMatch(StudyTable::isHeader);
    } catch (InputException e) {
      return false; // Whoever opens it as a recording will say what is wrong.
    }
  }

  /** Counting is quick. Reading is not, as it looks for each row's file on the disk. */
  private static void checkLength(TextTable text, Row header) {
    try (Rows rows = text.rowsAfter(header.line())) {
      for (int count = 0; rows.next(); ) {
        if (!rows.isComment() && ++count > MOST_ROWS) {
          throw new InputException(
              rows.place() + ": a study may have at most " + MOST_ROWS + " rows");
        }
      }
    }
  }

  /**
   * Whether a row has fewer cells than all before it, or ends in the first part of a recurring one.
   */
  private static boolean looksCut(Row last, TextTable text, Row header) {
    List<Row> earlier =
        text.head().stream()
            .filter(
                row -> row.line() > header.line() && row.line() < last.line() && !row.isComment())
            .toList();
    int cell = last.cells().size() - 1;
    String end = last.text(cell);
    List<String> above = earlier.stream().map(row -> row.text(cell)).toList();
    boolean partial =
        !end.isEmpty()
            && !above.contains(end)
            && above.stream()
                .anyMatch(
                    whole -> whole.startsWith(end) && Collections.frequency(above, whole) > 1);
    return partial
        || (!earlier.isEmpty()
            && cell + 1 < header.width()
            && earlier.stream().allMatch(row -> row.cells().size() > cell + 1));
  }

  private static boolean isHeader(Row row) {
    return row.indexOf("file") >= 0 && row.indexOf("participant", LABEL) >= 0;
  }

  private static Row headerOf(TextTable text) {
    return text.head().stream()
        .filter(StudyTable::isHeader)
        .findFirst()
        .or(
            () ->
                text.head().stream()
                    .filter(row -> row.indexOf("file", "participant", LABEL) >= 0)
                    .findFirst())
        .orElseThrow(
            () ->
                new InputException(
                    text.file()
                        + ": is not a study: no row names the columns file, participant and label"));
  }

  private void checkColumns() {
    String place = table + ", line " + header.line();
    for (String name : List.of("file", "participant", target)) {
      if (header.indexOf(name) < 0) {
        throw new InputException(
            place
                + ": there is no column '"
                + name
                + "'; the columns are "
                + header.cells().stream()
                    .limit(30)
                    .filter(cell -> !cell.isEmpty())
                    .map(InputFiles::quote)
                    .collect(Collectors.joining(", "))
                + (name.equals(target) ? " (--target names the one with the classes)" : ""));
      }
    }
    for (String name : Stream.concat(KNOWN.stream(), Stream.of(target)).toList()) {
      if (header.cells().stream().filter(cell -> Row.key(cell).equals(Row.key(name))).count() > 1) {
        throw new InputException(place + ": there are two columns named '" + name + "'");
      }
    }
  }

  private Optional<Trial> trial(Row row, String place) {
    StudyRow cells = new StudyRow(header, row, place);
    if (isHeader(row) || (row.isComment() && !cells.namesFileBeside(table))) {
      return Optional.empty();
    }
    String opening = row.cells().stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
    if (Cells.namesATotal(opening) && !cells.namesFileBeside(table)) {
      feedback.warn(place + ": " + InputFiles.quote(opening) + " is no trial, and is left out");
      return Optional.empty();
    }
    cells.checkWidth(feedback);
    boolean baseline =
        Stream.of(LABEL, target)
            .anyMatch(column -> Row.key(cells.text(column)).equals(Trial.BASELINE));
    boolean ownTarget = !Row.key(target).equals(LABEL);
    if (!baseline && ownTarget && cells.text(target).isEmpty()) {
      feedback.warn(place + ": has no '" + target + "', and is left out");
      return Optional.empty();
    }
    RecordingSource source = cells.source(table, options);
    String label = baseline ? Trial.BASELINE : labels.of(cells.className(target), place);
    String id = cells.text("trial").isEmpty() ? "line " + row.line() : cells.text("trial");
    // A valence belongs to the label. It says nothing of another column's classes, such as arousal.
    boolean valenced = !baseline && (!ownTarget || Row.key(target).contains("valence"));
    return Optional.of(
        new Trial(
            id,
            participants.of(cells.id("participant"), place),
            label,
            source,
            cells.seconds("start", columns.startUnit()).orElse(0),
            cells.seconds("end", columns.endUnit()).orElse(Double.POSITIVE_INFINITY),
            valenced ? cells.number("valence").stream().boxed().findFirst().orElse(null) : null,
            place));
  }
}
