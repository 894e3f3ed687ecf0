package org.affectstream.core.recording.table;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.recording.text.TextTable;
import org.affectstream.core.signal.Site;

/** BrainFlow's files: no header, and each row ends with the Unix time and, nowadays, a marker. */
final class BrainFlowText implements TableDialect {
  /**
   * A board's columns, counted from 0. Its time column and counter step tell it from the others.
   */
  private record Board(
      String name,
      int time,
      int counter,
      int step,
      int firstEeg,
      int channels,
      int rate,
      List<Site> sites) {}

  private static final Board SYNTHETIC = new Board("Synthetic", 30, 0, 1, 1, 16, 250, List.of());
  private static final List<Board> BOARDS =
      List.of(
          new Board("Cyton", 22, 0, 0, 1, 8, 250, List.of()),
          new Board("Cyton+Daisy", 30, 0, 2, 1, 16, 125, List.of()),
          SYNTHETIC,
          new Board("Ganglion", 13, 0, 0, 1, 4, 200, List.of()),
          new Board("Muse", 6, 0, 0, 1, 4, 256, Site.listOf("TP9", "AF7", "AF8", "TP10")),
          new Board("Unicorn", 17, 15, 0, 0, 8, 250, UnicornText.SITES));

  @Override
  public Optional<Columns> columnsOf(TextTable table, ReadContext context) {
    Optional<Row> found = PlainTable.firstWithoutHeader(table.head());
    if (found.isEmpty()) {
      return Optional.empty();
    }
    Row first = found.get();
    List<Row> body = table.head().subList(table.head().indexOf(first), table.head().size());
    int width = first.width();
    int time = TimeCells.dateOf(first.number(width - 2)) != null ? width - 2 : width - 1;
    if (width < 4 || TimeCells.dateOf(first.number(time)) == null) {
      return Optional.empty();
    }
    Optional<Board> board =
        BOARDS.stream().filter(known -> known.time() == time && counts(body, known)).findFirst();
    Columns columns =
        Columns.from(board.map(known -> "BrainFlow " + known.name()).orElse("BrainFlow"), first);
    columns.time = time;
    columns.unit = Unit.MICROVOLT;
    if (time < width - 1) {
      columns.markers.add(width - 1);
    }
    if (board.isPresent()) {
      describe(columns, board.get());
    } else if (context.options().channels().isEmpty()) {
      throw context.refusal(
          "looks like a BrainFlow file, but no known board has "
              + width
              + " such columns; give the EEG's columns, counted from 1, as in --channels 2-9");
    } else {
      columns.addUnnamed(0, time);
    }
    return Optional.of(columns);
  }

  private static void describe(Columns columns, Board board) {
    columns.addUnnamed(board.firstEeg(), board.channels());
    columns.counter = board.counter();
    columns.deviceRates = List.of(board.rate());
    columns.sites = board.sites();
    columns.simulated = board.equals(SYNTHETIC);
  }

  /** Whether the board's counter column holds whole numbers, mostly with its step if it has one. */
  private static boolean counts(List<Row> body, Board board) {
    double[] counter =
        body.stream()
            .mapToDouble(row -> row.number(board.counter()))
            .filter(Double::isFinite)
            .toArray();
    long stepping =
        IntStream.range(1, counter.length)
            .filter(i -> counter[i] - counter[i - 1] == board.step())
            .count();
    return Arrays.stream(counter).allMatch(value -> value >= 0 && value == Math.rint(value))
        && (board.step() == 0 || 2 * stepping >= counter.length - 1);
  }
}
