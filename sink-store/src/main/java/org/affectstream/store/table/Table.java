package org.affectstream.store.table;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.affectstream.schemas.Topic;
import org.affectstream.store.parquet.ParquetInput;
import org.affectstream.store.parquet.ParquetOutput;
import org.affectstream.store.parquet.Rows;
import org.apache.parquet.schema.MessageType;

/**
 * How one topic is laid out in Parquet.
 *
 * @param <R> one of the topic's records
 */
public interface Table<R> {
  /** Takes records of one session, in order. */
  interface Writer<R> {
    void write(List<R> records) throws IOException;
  }

  /** The table of each topic. */
  static List<Table<?>> all() {
    return Topic.ALL.stream()
        .<Table<?>>map(
            topic -> topic.equals(Topic.SAMPLES) ? SampleTable.INSTANCE : new EventTable<>(topic))
        .toList();
  }

  Topic<?> topic();

  MessageType schema();

  /** The fields that hold thousands of integers in each row. */
  default Set<String> longLists() {
    return Set.of();
  }

  /** The session by which a file's rows are ordered; empty for a topic that keeps its own order. */
  String sessionOf(R record);

  Writer<R> writer(ParquetOutput out);

  void read(ParquetInput in, Rows rows, Consumer<R> each);
}
