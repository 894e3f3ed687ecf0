package org.affectstream.core.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.recording.files.Recordings;
import org.affectstream.core.recording.text.Booleans;
import org.affectstream.core.recording.text.Cells;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.recording.text.Row;

/**
 * One row of a study table, with its cells found by their columns' names.
 *
 * @param place for messages, such as "study.csv, line 7"
 */
record StudyRow(Row header, Row row, String place) {
  private static final Pattern CLOCK =
      Pattern.compile("(?:(\\d{1,4}):)?(\\d{1,4}):(\\d\\d(?:[.,]\\d+)?)");

  /** Empty if the cell is, or there is no such column. */
  String text(String column) {
    return Cells.unguard(row.text(header.indexOf(column)));
  }

  /** Cells left off the end are empty ones, but the user is told, as another may have been lost. */
  void checkWidth(Feedback feedback) {
    if (row.width() > header.width()) {
      throw refusal(
          "has "
              + row.width()
              + " cells, but the header has "
              + header.width()
              + "; a cell with a comma in it, such as a decimal comma, needs quotes");
    }
    if (row.cells().size() < header.width()) {
      feedback.warn(
          place
              + ": has "
              + row.cells().size()
              + " cells, but the header has "
              + header.width()
              + "; those from "
              + InputFiles.quote(header.text(row.cells().size()))
              + " on are taken to be empty");
    }
  }

  /** A cell that must be fit to be an id. */
  String id(String column) {
    String text = text(column);
    if (text.isEmpty()) {
      throw refusal("the '" + column + "' cell is empty");
    }
    return placed(() -> Limits.checkId(column, text));
  }

  /** A class. Numbers have one spelling, so that 1 and 1.0 are one class. */
  String className(String column) {
    String text = id(column);
    return text.matches("[+-]?\\d+[.,]\\d+|[+\u2212]\\d+")
        ? NumberText.plain(row.number(header.indexOf(column)))
        : text;
  }

  OptionalDouble number(String column) {
    if (text(column).matches("(?i)|na|n/a|nan|null")) {
      return OptionalDouble.empty();
    }
    double value = row.number(header.indexOf(column));
    if (!Double.isFinite(value)) {
      throw refusal("the " + column + " must be a number, got " + InputFiles.quote(text(column)));
    }
    return OptionalDouble.of(value);
  }

  /** In seconds, from a number of that many seconds each, or m:ss, or h:mm:ss. */
  OptionalDouble seconds(String column, double unit) {
    Matcher clock = CLOCK.matcher(text(column));
    if (!clock.matches()) {
      // A time that is not known is not the same as the recording's own start or end.
      if (!text(column).isEmpty() && number(column).isEmpty()) {
        throw refusal(
            "the "
                + column
                + " must be a time, got "
                + InputFiles.quote(text(column))
                + "; remove the row, or leave the cell empty for the recording's "
                + column);
      }
      return number(column).stream().map(value -> value * unit).findFirst();
    }
    int hours = clock.group(1) == null ? 0 : Integer.parseInt(clock.group(1));
    return OptionalDouble.of(
        hours * 3600 + Integer.parseInt(clock.group(2)) * 60 + NumberText.parse(clock.group(3)));
  }

  boolean namesFileBeside(Path table) {
    return !text("file").isEmpty() && fileBeside(table).filter(Files::isRegularFile).isPresent();
  }

  RecordingSource source(Path table, ReadOptions defaults) {
    if (text("file").isEmpty()) {
      throw refusal("the 'file' cell is empty");
    }
    Path file =
        fileBeside(table)
            .orElseThrow(
                () -> refusal(InputFiles.quote(text("file")) + " cannot be a file's name here"));
    if (!Files.isRegularFile(file)) {
      throw refusal(
          Files.isDirectory(file) ? file + " is a folder, not a file" : "no such file: " + file);
    }
    return Recordings.source(file, options(defaults));
  }

  /** Paths written on Windows work elsewhere too. */
  private Optional<Path> fileBeside(Path table) {
    try {
      Path file = table.resolveSibling(text("file"));
      Path found =
          Files.exists(file) ? file : table.resolveSibling(text("file").replace('\\', '/'));
      // Dropping ".." is wrong after a symbolic link.
      boolean plain = Files.exists(found.normalize()) && Files.isSameFile(found, found.normalize());
      return Optional.of(plain ? found.normalize() : found);
    } catch (InvalidPathException | IOException e) {
      return Optional.empty();
    }
  }

  private ReadOptions options(ReadOptions defaults) {
    OptionalDouble rate = number("rate");
    OptionalDouble mains = number("mains");
    int bits = (int) number("bits").orElse(defaults.bits());
    boolean simulated = yes("simulated");
    boolean ignoreClock = yes("ignore_clock");
    return placed(
        () ->
            new ReadOptions(
                rate.isPresent() ? Double.valueOf(rate.getAsDouble()) : defaults.rate(),
                list("montage", "[,; ]+", defaults.montage()),
                text("unit").isEmpty() ? defaults.unit() : Unit.of(text("unit")),
                mains.isPresent() ? Double.valueOf(mains.getAsDouble()) : defaults.givenMains(),
                list("channels", "[,;]", defaults.channels()),
                text("part").isEmpty() ? defaults.part() : text("part"),
                bits,
                defaults.ignoreClock() || ignoreClock,
                simulated || defaults.simulated()));
  }

  private boolean yes(String column) {
    return Booleans.parse(text(column))
        .orElseThrow(
            () ->
                refusal(
                    "'" + column + "' must be yes or no, got " + InputFiles.quote(text(column))));
  }

  private List<String> list(String column, String separators, List<String> otherwise) {
    return text(column).isEmpty() ? otherwise : List.of(text(column).split(separators, -1));
  }

  /** Adds the place to a refusal that does not know it. */
  private <T> T placed(Supplier<T> check) {
    try {
      return check.get();
    } catch (InputException e) {
      throw refusal(String.valueOf(e.getMessage()));
    }
  }

  private InputException refusal(String cause) {
    return new InputException(place + ": " + cause);
  }
}
