package org.affectstream.store.parquet;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;

/** Writes a Parquet file row by row, either straight to its columns or as nested records. */
public final class ParquetOutput {
  /** Small pages let a reader take one session from a file of a thousand. */
  private static final int PAGE_BYTES = 64 << 10;

  private static final int ROW_GROUP_BYTES = 8 << 20;

  private final MessageType schema;
  private final ParquetProperties properties;
  private final ParquetFileWriter file;
  private final ZstdPages compressor = new ZstdPages();
  private RowGroup group;
  private long rows;

  /** The caller keeps the channel, and closes it. */
  public ParquetOutput(FileChannel channel, MessageType schema) throws IOException {
    this(Channels.newOutputStream(channel), schema);
  }

  /** The caller keeps the stream, and closes it. */
  public ParquetOutput(OutputStream stream, MessageType schema) throws IOException {
    this.schema = schema;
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
    return group.writers.get(index);
  }

  /** Ends a row that was written through {@link #column}. */
  public void endRow() throws IOException {
    group.columns.endRecord();
    countRow();
  }

  /** Writes a row as one nested record. */
  public void writeRecord(Consumer<RecordConsumer> row) throws IOException {
    row.accept(group.records);
    countRow();
  }

  public long rows() {
    return rows;
  }

  /** Writes what is held, and then the footer with these entries. */
  public void finish(Map<String, String> footer) throws IOException {
    group.write();
    file.end(footer);
  }

  private void countRow() throws IOException {
    rows++;
    group.count++;
    if (group.count % 16 == 0 && group.columns.getBufferedSize() >= ROW_GROUP_BYTES) {
      group.write();
      group = new RowGroup();
    }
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
    final ColumnWriteStore columns = properties.newColumnWriteStore(schema, pages);
    final List<ColumnWriter> writers =
        schema.getColumns().stream().map(columns::getColumnWriter).toList();
    final RecordConsumer records =
        new ColumnIOFactory().getColumnIO(schema).getRecordWriter(columns);
    long count;

    void write() throws IOException {
      if (count > 0) {
        records.flush();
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
