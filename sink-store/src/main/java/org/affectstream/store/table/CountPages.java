package org.affectstream.store.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.column.values.ValuesReader;
import org.jspecify.annotations.Nullable;

/**
 * Reads the counts, row after row, straight from their pages. Parquet's column reader decodes two
 * levels for each number, which takes longer than the number does; here the caller knows how many
 * each row has.
 */
final class CountPages {
  private static final ColumnDescriptor COLUMN =
      SampleColumn.SCHEMA.getColumns().get(SampleColumn.COUNTS.index());

  private final PageReader pages;
  private @Nullable ValuesReader numbers;

  /** Both are counted from the row group's start. A page holds whole rows. */
  private long row;

  private long pageEnd;

  CountPages(PageReadStore store) {
    pages = store.getPageReader(COLUMN);
    row = store.getRowIndexes().map(rows -> rows.nextLong()).orElse(0L);
  }

  /**
   * @param size how many counts the next row has; 0 for a row of floats
   */
  int[] next(int size) {
    ValuesReader reader = numbers == null || row == pageEnd ? openPage() : numbers;
    int[] counts = new int[size];
    for (int i = 0; i < size; i++) {
      counts[i] = reader.readInteger();
    }
    row++;
    return counts;
  }

  /** Only the rows before the wanted one need their levels, to find where it starts. */
  private ValuesReader openPage() {
    DataPageV1 page = (DataPageV1) pages.readPage();
    long firstRow = page.getFirstRowIndex().orElseThrow();
    pageEnd = firstRow + page.getIndexRowCount().orElseThrow();
    try {
      ByteBufferInputStream in = page.getBytes().toInputStream();
      ValuesReader repetitions = open(page.getRlEncoding(), ValuesType.REPETITION_LEVEL, page, in);
      ValuesReader definitions = open(page.getDlEncoding(), ValuesType.DEFINITION_LEVEL, page, in);
      ValuesReader values = open(page.getValueEncoding(), ValuesType.VALUES, page, in);
      long current = firstRow - 1;
      while (repetitions.readInteger() != SampleColumn.NEW_ROW || ++current < row) {
        if (definitions.readInteger() == SampleColumn.ELEMENT) {
          values.skip();
        }
      }
      numbers = values;
      return values;
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  private static ValuesReader open(
      Encoding encoding, ValuesType type, DataPageV1 page, ByteBufferInputStream in)
      throws IOException {
    ValuesReader reader = encoding.getValuesReader(COLUMN, type);
    reader.initFromPage(page.getValueCount(), in);
    return reader;
  }
}
