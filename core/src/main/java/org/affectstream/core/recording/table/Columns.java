package org.affectstream.core.recording.table;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.recording.reading.Signal;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.signal.Site;
import org.jspecify.annotations.Nullable;

/** What each column of a recording in text holds. A dialect fills this in; -1 is no column. */
final class Columns {
  final String format;

  /** The last line before the samples. */
  final long headerLine;

  /** How many columns a row has. */
  final int width;

  final List<Signal> signals = new ArrayList<>();

  /** Columns in which anything but 0 or nothing is a marker. */
  final List<Integer> markers = new ArrayList<>();

  /** Columns that hold a state, in which a change to anything but 0 or nothing is a marker. */
  final List<Integer> levels = new ArrayList<>();

  /** The header, if there is one, so that a repeat of it can be passed over. */
  @Nullable Row names;

  /** How many cells a row must have; those after them may be left off. */
  int required;

  int time = -1;
  int counter = -1;

  /** OpenViBE's columns of the events' codes, times and durations. */
  List<Integer> events = List.of(-1, -1, -1);

  /** Whether the time column is computed from the stated rate, in seconds. */
  boolean computedTimes;

  /** The rate that the file states, in Hz; NaN if it does not. */
  double statedRate = Double.NaN;

  /** The rates at which the device runs, the usual one first. */
  List<Integer> deviceRates = List.of();

  /** Whether the first of those is only a guess, which the user should hear of. */
  boolean rateIsGuess;

  /** What the program that wrote the file uses; null if that is unknown. */
  @Nullable Unit unit;

  /** The sites of a device that has them fixed but does not name them. */
  List<Site> sites = List.of();

  /** Why a file of this program can have too few rows a second; empty if that is unknown. */
  String whenSlow = "";

  boolean simulated;

  Columns(String format, long headerLine, int width) {
    this.format = format;
    this.headerLine = headerLine;
    this.width = width;
    this.required = width;
  }

  /** Columns with no header, from that row on. */
  static Columns from(String format, Row first) {
    return new Columns(format, first.line() - 1, first.width());
  }

  /** Columns under a row of names. */
  static Columns under(String format, Row names) {
    Columns columns = new Columns(format, names.line(), names.width());
    columns.names = names;
    return columns;
  }

  /** Adds channels that the file does not name, labelled by their number from 1. */
  void addUnnamed(int firstColumn, int count) {
    for (int i = 0; i < count; i++) {
      signals.add(new Signal(firstColumn + i, "Ch" + (i + 1), ""));
    }
  }

  /**
   * Adds the remaining columns as signals that are no EEG, for --channels and --montage to count.
   */
  void addRestAsOthers() {
    for (int c = signals.size(); c < width; c++) {
      signals.add(new Signal(c, "Ch" + (c + 1), "", 0, true));
    }
  }

  /** The columns whose names, as {@link Row#key} gives them, match. */
  static List<Integer> matching(Row names, String regex) {
    Pattern pattern = Pattern.compile(regex);
    return IntStream.range(0, names.width())
        .filter(c -> pattern.matcher(Row.key(names.text(c))).matches())
        .boxed()
        .toList();
  }

  /** Adds the columns whose names match as signals. */
  void addNamed(Row header, String regex) {
    matching(header, regex).forEach(c -> signals.add(new Signal(c, header.text(c), "")));
  }
}
