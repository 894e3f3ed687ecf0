package org.affectstream.store.parquet;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.stream.LongStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/**
 * Reads any run of rows from a file of {@link ParquetOutput}, touching only the pages that hold
 * them. It stands in for Parquet's own file reader, whose options cannot be built without Hadoop's
 * classes; decoding the pages is still the library's work.
 */
public final class ParquetInput implements Closeable {
  /** "PAR1", read as a little-endian number. */
  private static final int MAGIC = 0x31524150;

  private static final int TAIL_BYTES = 8;

  private final FileChannel channel;
  private final long size;
  private final ParquetMetadata footer;

  public ParquetInput(Path file) throws IOException {
    this(file, null);
  }

  /**
   * @param known this file's {@link #footer}, if it has been read before
   */
  public ParquetInput(Path file, @Nullable ParquetMetadata known) throws IOException {
    channel = FileChannel.open(file);
    try {
      size = channel.size();
      footer = known == null ? readFooter() : known;
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  public ParquetMetadata footer() {
    return footer;
  }

  public MessageType schema() {
    return footer.getFileMetaData().getSchema();
  }

  public String createdBy() {
    return footer.getFileMetaData().getCreatedBy();
  }

  public @Nullable String footerEntry(String key) {
    return footer.getFileMetaData().getKeyValueMetaData().get(key);
  }

  public Rows allRows() {
    return new Rows(0, footer.getBlocks().stream().mapToLong(BlockMetaData::getRowCount).sum());
  }

  /** The rows' part of each row group, in order. A column is read when it is first asked for. */
  public List<PageReadStore> pagesOf(Rows wanted) {
    List<PageReadStore> parts = new ArrayList<>();
    long start = 0;
    for (BlockMetaData group : footer.getBlocks()) {
      long from = Math.max(wanted.first() - start, 0);
      long to = Math.min(wanted.end() - start, group.getRowCount());
      if (from < to) {
        parts.add(new Part(group, new Rows(from, to - from)));
      }
      start += group.getRowCount();
    }
    return parts;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  byte[] bytes(long offset, int length) throws IOException {
    if (offset < 0 || length < 0 || offset + length > size) {
      throw new IOException("it is cut short");
    }
    ByteBuffer buffer = ByteBuffer.allocate(length);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, offset + buffer.position()) < 0) {
        throw new IOException("it is cut short");
      }
    }
    return buffer.array();
  }

  private ParquetMetadata readFooter() throws IOException {
    ByteBuffer tail =
        ByteBuffer.wrap(bytes(size - TAIL_BYTES, TAIL_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
    int length = tail.getInt();
    if (tail.getInt() != MAGIC) {
      throw new IOException("it is cut short, or is not Parquet");
    }
    InputStream in = new ByteArrayInputStream(bytes(size - TAIL_BYTES - length, length));
    return new ParquetMetadataConverter()
        .readParquetMetadata(in, ParquetMetadataConverter.NO_FILTER);
  }

  /** Some rows of one row group, counted from its start. */
  private final class Part implements PageReadStore {
    private final BlockMetaData group;
    private final Rows rows;

    Part(BlockMetaData group, Rows rows) {
      this.group = group;
      this.rows = rows;
    }

    @Override
    public PageReader getPageReader(ColumnDescriptor column) {
      try {
        for (ColumnChunkMetaData chunk : group.getColumns()) {
          if (Arrays.equals(chunk.getPath().toArray(), column.getPath())) {
            return new ColumnPages(ParquetInput.this, chunk, group.getRowCount(), rows);
          }
        }
        throw new IOException("it lacks the column " + String.join(".", column.getPath()));
      } catch (IOException e) {
        throw new UncheckedIOException(e.getMessage(), e);
      }
    }

    @Override
    public long getRowCount() {
      return rows.count();
    }

    @Override
    public Optional<PrimitiveIterator.OfLong> getRowIndexes() {
      return rows.count() == group.getRowCount()
          ? Optional.empty()
          : Optional.of(LongStream.range(rows.first(), rows.end()).iterator());
    }
  }
}
