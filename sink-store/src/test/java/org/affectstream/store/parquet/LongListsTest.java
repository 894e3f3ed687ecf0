package org.affectstream.store.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parquet's own column reader and writer are the oracle. */
class LongListsTest {
  private static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
          "message m { required group counts (LIST) { repeated group list { required int32 element; } } }");
  private static final ColumnDescriptor COLUMN = SCHEMA.getColumns().get(0);

  private final Random random = new Random(1);

  /** Empty, short and long rows, of every width up to that at which differences wrap around. */
  private final List<int[]> rows =
      Stream.generate(
              () -> {
                int shift = random.nextInt(33);
                return random
                    .ints(random.nextInt(1 << random.nextInt(16)))
                    .map(number -> shift == 32 ? 5 : number >> shift)
                    .toArray();
              })
          .limit(300)
          .toList();

  @TempDir Path folder;

  @Test
  void theLibraryReadsWhatIsWritten() throws IOException {
    List<Integer> levels = new ArrayList<>();
    IntStream.Builder numbers = IntStream.builder();
    try (ParquetInput in = new ParquetInput(write(true))) {
      PageReadStore pages = in.pagesOf(in.allRows()).get(0);
      ColumnReader column =
          new ColumnReadStoreImpl(
                  pages,
                  new DummyRecordConverter(SCHEMA).getRootConverter(),
                  SCHEMA,
                  in.createdBy())
              .getColumnReader(COLUMN);
      for (long left = pages.getPageReader(COLUMN).getTotalValueCount(); left > 0; left--) {
        levels.add(column.getCurrentRepetitionLevel());
        if (column.getCurrentDefinitionLevel() == 1) {
          numbers.add(column.getInteger());
        }
        column.consume();
      }
    }

    assertThat(numbers.build().toArray())
        .isEqualTo(rows.stream().flatMapToInt(IntStream::of).toArray());
    assertThat(levels)
        .isEqualTo(
            rows.stream()
                .flatMap(
                    row ->
                        IntStream.range(0, Math.max(1, row.length)).mapToObj(i -> Math.min(1, i)))
                .toList());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anyRunOfRowsIsReadWhoeverWroteIt(boolean inBulk) throws IOException {
    try (ParquetInput in = new ParquetInput(write(inBulk))) {
      for (int first = 0; first < rows.size(); first += 7) {
        int count = Math.min(rows.size() - first, 1 + random.nextInt(30));
        IntListReader reader = new IntListReader(in.pagesOf(new Rows(first, count)).get(0), COLUMN);
        for (int[] row : rows.subList(first, first + count)) {
          assertThat(reader.nextRow()).isEqualTo(row);
        }
      }
    }
  }

  private Path write(boolean inBulk) throws IOException {
    Path file = folder.resolve("lists.parquet");
    try (OutputStream stream = Files.newOutputStream(file)) {
      ParquetOutput out = new ParquetOutput(stream, SCHEMA, inBulk ? Set.of("counts") : Set.of());
      for (int[] row : rows) {
        if (inBulk) {
          out.longList(0).add(row, 0, row.length);
        } else if (row.length == 0) {
          out.column(0).writeNull(0, 0);
        } else {
          IntStream.range(0, row.length)
              .forEach(i -> out.column(0).write(row[i], Math.min(1, i), 1));
        }
        out.endRow();
      }
      out.finish(Map.of());
    }
    return file;
  }
}
