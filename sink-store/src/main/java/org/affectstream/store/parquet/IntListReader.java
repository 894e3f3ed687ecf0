package org.affectstream.store.parquet;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;

/**
 * Reads a column whose rows are long lists of integers, a page at a time. Parquet's column reader
 * decodes two levels for each number, which takes longer than the number does.
 */
public final class IntListReader {
  private final PageReader pages;

  /** These two are counted from the row group's start. A page holds whole rows. */
  private long row;

  private long pageStart;

  /** Shape [the page's rows + 1]: where each starts among the numbers. */
  private int[] rowStarts = {0};

  private int[] numbers = {};

  public IntListReader(PageReadStore store, ColumnDescriptor column) {
    pages = store.getPageReader(column);
    row = store.getRowIndexes().map(rows -> rows.nextLong()).orElse(0L);
  }

  public int[] nextRow() {
    if (row - pageStart >= rowStarts.length - 1) {
      readPage();
    }
    int inPage = Math.toIntExact(row++ - pageStart);
    return Arrays.copyOfRange(numbers, rowStarts[inPage], rowStarts[inPage + 1]);
  }

  private void readPage() {
    DataPageV1 page = (DataPageV1) pages.readPage();
    if (page.getValueEncoding() != Encoding.DELTA_BINARY_PACKED) {
      throw new IllegalArgumentException("a page is encoded as " + page.getValueEncoding());
    }
    ByteBuffer in = bytesOf(page);
    int levels = page.getValueCount();
    int[] firstLevels = placesOfZeros(in, levels);
    int[] emptyRows = placesOfZeros(in, levels);
    pageStart = page.getFirstRowIndex().orElseThrow();
    rowStarts = new int[firstLevels.length + 1];
    for (int r = 0, empty = 0; r < firstLevels.length; r++) {
      rowStarts[r] = firstLevels[r] - empty;
      empty += empty < emptyRows.length && emptyRows[empty] == firstLevels[r] ? 1 : 0;
    }
    rowStarts[firstLevels.length] = levels - emptyRows.length;
    numbers = DeltaPacking.decode(in, levels - emptyRows.length);
  }

  /** Reads levels of one bit, which come as runs of one value and as groups of eight bits. */
  private static int[] placesOfZeros(ByteBuffer in, int levels) {
    int end = in.getInt() + in.position();
    IntStream.Builder zeros = IntStream.builder();
    for (int place = 0; place < levels; ) {
      int header = Varints.get(in);
      int count = header >>> 1;
      if (header % 2 == 0) {
        if (in.get() == 0) {
          IntStream.range(place, Math.min(levels, place + count)).forEach(zeros);
        }
        place += count;
        continue;
      }
      for (int group = 0; group < count; group++) {
        byte bits = in.get();
        for (int bit = 0; bit < Byte.SIZE && place < levels; bit++, place++) {
          if (((bits >> bit) & 1) == 0) {
            zeros.add(place);
          }
        }
      }
    }
    in.position(end);
    return zeros.build().toArray();
  }

  private static ByteBuffer bytesOf(DataPageV1 page) {
    try {
      int size = Math.toIntExact(page.getBytes().size());
      return page.getBytes().toInputStream().slice(size).order(ByteOrder.LITTLE_ENDIAN);
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }
}
