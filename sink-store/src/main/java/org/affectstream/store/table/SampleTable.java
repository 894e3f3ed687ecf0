package org.affectstream.store.table;

import java.io.Writer;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.SampleChunk;
import org.affectstream.store.parquet.ParquetInput;
import org.affectstream.store.parquet.ParquetOutput;
import org.affectstream.store.parquet.Rows;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.schema.MessageType;

/**
 * A row holds a few seconds of one session: consecutive chunks joined, channel after channel. Long
 * runs of one channel are what delta coding needs, and the channels are described once a row. The
 * chunks' lengths and times are kept, so reading gives back the very chunks that were written.
 */
public enum SampleTable implements Table<Chunk> {
  INSTANCE;

  /**
   * A row without its signal.
   *
   * @param row its number in the file
   * @param time of its first sample, in microseconds since 1970
   */
  public record Outline(
      long row, SessionInfo session, long firstSample, long time, int length, boolean last) {}

  /** Takes the index of a chunk's first sample, and its time in microseconds since 1970. */
  public interface Ticks {
    void accept(long sample, long time);
  }

  @Override
  public Topic<SampleChunk> topic() {
    return Topic.SAMPLES;
  }

  @Override
  public MessageType schema() {
    return SampleColumn.SCHEMA;
  }

  @Override
  public Set<String> longLists() {
    return Set.of("counts");
  }

  @Override
  public String sessionOf(Chunk chunk) {
    return chunk.session().session();
  }

  @Override
  public Writer<Chunk> writer(ParquetOutput out) {
    return new SampleWriter(out);
  }

  @Override
  public void read(ParquetInput in, Rows rows, Consumer<Chunk> each) {
    forEachRow(in, rows, (reader, row) -> reader.chunks(reader.outline(row)).forEach(each));
  }

  public void readOutlines(ParquetInput in, Rows rows, Consumer<Outline> each) {
    forEachRow(in, rows, (reader, row) -> each.accept(reader.outline(row)));
  }

  public void readTicks(ParquetInput in, Rows rows, Ticks each) {
    forEachRow(in, rows, (reader, row) -> reader.ticks(each));
  }

  private static void forEachRow(ParquetInput in, Rows rows, ObjLongConsumer<SampleReader> action) {
    long row = rows.first();
    for (PageReadStore pages : in.pagesOf(rows)) {
      SampleReader reader = new SampleReader(pages, in);
      for (long i = 0; i < pages.getRowCount(); i++) {
        action.accept(reader, row++);
      }
    }
  }
}
