package org.affectstream.store.parquet;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** Writes a Parquet file row by row, straight to its columns. */
public final class ParquetOutput {
  /** Small pages let a reader take one session from a file of a thousand. */
  private static final int PAGE_BYTES = 64 << 10;

  private static final int ROW_GROUP_BYTES = 8 << 20;

  private final MessageType schema;
  private final Set<String> longLists;
  private final ParquetProperties properties;
  private final ParquetFileWriter file;
  private final ZstdPages compressor = new ZstdPages();
  private RowGroup group;
  private long rows;

  /**
   * @param stream the caller keeps it, and closes it
   * @param longLists the fields that are written through {@link #longList}
   */
  public ParquetOutput(OutputStream stream, MessageType schema, Set<String> longLists)
      throws IOException {
    this.schema = schema;
    this.longLists = longLists;
    properties = properties(schema);
    file =
        new ParquetFileWriter(
            new Target(stream),
            schema,
            ParquetFileWriter.Mode.CREATE,
            ROW_GROUP_BYTES,
            0,
            null,
            properties);
    file.start();
    group = new RowGroup();
  }

  /** A column, by its place in the schema, for the row being written. */
  public ColumnWriter column(int index) {
    return Objects.requireNonNull(group.writers[index]);
  }

  /** Likewise, for a long list of integers. */
  public IntListWriter longList(int index) {
    return Objects.requireNonNull(group.lists.get(index));
  }

  public void endRow() throws IOException {
    group.columns.endRecord();
    for (IntListWriter list : group.lists.values()) {
      list.endRow();
    }
    rows++;
    group.count++;
    if (group.count % 16 == 0 && group.size() >= ROW_GROUP_BYTES) {
      group.write();
      group = new RowGroup();
    }
  }

  public long rows() {
    return rows;
  }

  /** Writes what is held, and then the footer with these entries. */
  public void finish(Map<String, String> footer) throws IOException {
    group.write();
    file.end(footer);
  }

  private static ParquetProperties properties(MessageType schema) {
    ParquetProperties.Builder builder =
        ParquetProperties.builder()
            .withValuesWriterFactory(new DeltaIntegers())
            .withDictionaryEncoding(false)
            .withPageSize(PAGE_BYTES)
            .withMinRowCountForPageSizeCheck(2)
            .withMaxRowCountForPageSizeCheck(100)
            .withSizeStatisticsEnabled(false)
            .withPageWriteChecksumEnabled(true);
    for (ColumnDescriptor column : schema.getColumns()) {
      String path = String.join(".", column.getPath());
      LogicalTypeAnnotation kind = column.getPrimitiveType().getLogicalTypeAnnotation();
      builder.withDictionaryEncoding(path, LogicalTypeAnnotation.stringType().equals(kind));
      // No query skips pages by the least and greatest value within lists.
      builder.withStatisticsEnabled(path, column.getMaxRepetitionLevel() == 0);
    }
    return builder.build();
  }

  /** The rows held in memory, encoded and compressed. */
  private final class RowGroup {
    final ColumnChunkPageWriteStore pages =
        ColumnChunkPageWriteStore.builder()
            .withCompressorProvider(column -> compressor)
            .withSchema(schema)
            .withAllocator(properties.getAllocator())
            .withColumnIndexTruncateLength(properties.getColumnIndexTruncateLength())
            .withPageWriteChecksumEnabled(true)
            .build();
    final MessageType ordinary =
        new MessageType(
            schema.getName(),
            schema.getFields().stream()
                .filter(field -> !longLists.contains(field.getName()))
                .toList());
    final ColumnWriteStore columns = properties.newColumnWriteStore(ordinary, pages);

    /** Each column is in one of these two, at its place in the schema. */
    final @Nullable ColumnWriter[] writers = new ColumnWriter[schema.getColumns().size()];

    final Map<Integer, IntListWriter> lists = new HashMap<>();
    long count;

    RowGroup() {
      List<ColumnDescriptor> all = schema.getColumns();
      for (int index = 0; index < all.size(); index++) {
        ColumnDescriptor column = all.get(index);
        if (longLists.contains(column.getPath()[0])) {
          lists.put(index, new IntListWriter(column, pages.getPageWriter(column)));
        } else {
          writers[index] = columns.getColumnWriter(column);
        }
      }
    }

    long size() {
      return columns.getBufferedSize()
          + lists.values().stream().mapToLong(IntListWriter::size).sum();
    }

    void write() throws IOException {
      if (count > 0) {
        for (IntListWriter list : lists.values()) {
          list.flush();
        }
        file.startBlock(count);
        columns.flush();
        pages.flushToFileWriter(file);
        file.endBlock();
      }
      columns.close();
      pages.close();
    }
  }

  private static final class Target extends PositionOutputStream implements OutputFile {
    private final OutputStream out;
    private long position;

    Target(OutputStream stream) {
      out = new BufferedOutputStream(stream, PAGE_BYTES);
    }

    @Override
    public void write(int value) throws IOException {
      out.write(value);
      position++;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
      position += length;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public void close() throws IOException {
      out.flush();
    }

    @Override
    public PositionOutputStream create(long blockSizeHint) {
      return this;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSizeHint) {
      return this;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
