package org.affectstream.store.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.Statistics;

/**
 * Writes a column whose rows are long lists of integers, a page at a time. Parquet's column writer
 * encodes two levels for each number; here a row's levels are at most two runs.
 */
public final class IntListWriter {
  /** About 64 KB of signal. A page holds whole rows, so it may have more. */
  private static final int PAGE_NUMBERS = 32_768;

  private static final int PAGE_ROWS = 1024;
  private static final int MOST_RUN_BYTES = 6;

  private final ColumnDescriptor column;
  private final PageWriter pages;
  private final int[] rowEnds = new int[PAGE_ROWS];
  private int[] numbers = new int[PAGE_NUMBERS];
  private ByteBuffer page = ByteBuffer.allocate(0);
  private int rows;
  private int count;

  IntListWriter(ColumnDescriptor column, PageWriter pages) {
    this.column = column;
    this.pages = pages;
  }

  /** Adds part of an array to the row being written. */
  public void add(int[] from, int start, int length) {
    if (count + length > numbers.length) {
      numbers = Arrays.copyOf(numbers, 2 * (count + length));
    }
    System.arraycopy(from, start, numbers, count, length);
    count += length;
  }

  /** The bytes in finished pages. */
  long size() {
    return pages.getMemSize();
  }

  void endRow() throws IOException {
    rowEnds[rows++] = count;
    if (count >= PAGE_NUMBERS || rows == PAGE_ROWS) {
      flush();
    }
  }

  void flush() throws IOException {
    if (rows == 0) {
      return;
    }
    int room = 2 * Integer.BYTES + 3 * MOST_RUN_BYTES * rows + DeltaPacking.bound(count);
    if (page.capacity() < room) {
      page = ByteBuffer.allocate(2 * room).order(ByteOrder.LITTLE_ENDIAN);
    }
    page.clear();
    int levels = putLevels();
    DeltaPacking.encode(numbers, count, page);
    pages.writePage(
        BytesInput.from(page.array(), 0, page.position()),
        levels,
        rows,
        Statistics.noopStats(column.getPrimitiveType()),
        Encoding.RLE,
        Encoding.RLE,
        Encoding.DELTA_BINARY_PACKED);
    rows = 0;
    count = 0;
  }

  /**
   * The repetition level is 0 at a row's start, and the definition level is 0 for an empty row.
   * Each kind follows its length in bytes. Returns how many there are of each kind.
   */
  private int putLevels() {
    page.putInt(0);
    for (int row = 0; row < rows; row++) {
      putRun(0, 1);
      putRun(1, lengthOf(row) - 1);
    }
    int definitions = page.position();
    page.putInt(0, definitions - Integer.BYTES).putInt(0);
    int levels = 0;
    for (int row = 0; row < rows; row++) {
      int length = lengthOf(row);
      putRun(Math.min(1, length), Math.max(1, length));
      levels += Math.max(1, length);
    }
    page.putInt(definitions, page.position() - definitions - Integer.BYTES);
    return levels;
  }

  private int lengthOf(int row) {
    return rowEnds[row] - (row == 0 ? 0 : rowEnds[row - 1]);
  }

  private void putRun(int level, int times) {
    if (times > 0) {
      Varints.put(times << 1, page);
      page.put((byte) level);
    }
  }
}
