package org.affectstream.store.table;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.affectstream.schemas.Numbers;
import org.affectstream.schemas.Times;
import org.affectstream.store.parquet.ParquetOutput;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;

/**
 * Hands an event's values straight to their columns. Parquet's own writer for Avro works out the
 * place of each value anew, which takes as long as storing it.
 *
 * <p>A value's definition level counts the optional fields and non-empty collections around it. Its
 * repetition level says in which of those collections it starts a new element, or 0 for a new row.
 */
final class EventWriter<V extends IndexedRecord> implements Table.Writer<V> {
  /** Writes the values of one place in the schema. */
  private interface Part {
    void write(@Nullable Object value, int repetition);
  }

  private final ParquetOutput out;
  private final Part row;

  /** Parts are made in the order of the columns, and each takes the next. */
  private int columnsTaken;

  EventWriter(ParquetOutput out, Schema schema) {
    this.out = out;
    row = partFor(schema, 0, 0);
  }

  @Override
  public void write(List<V> events) throws IOException {
    for (V event : events) {
      row.write(event, 0);
      out.endRow();
    }
  }

  /**
   * @param depth how many collections lie around it
   */
  private Part partFor(Schema schema, int definition, int depth) {
    return switch (schema.getType()) {
      case RECORD -> record(schema, definition, depth);
      case UNION -> optional(schema, definition, depth);
      case ARRAY -> list(schema.getElementType(), definition, depth);
      case MAP -> map(schema.getValueType(), definition, depth);
      default -> single(schema.getType(), definition);
    };
  }

  private Part record(Schema schema, int definition, int depth) {
    List<Part> fields = new ArrayList<>();
    schema.getFields().forEach(field -> fields.add(partFor(field.schema(), definition, depth)));
    return (value, repetition) -> {
      IndexedRecord record = (IndexedRecord) Objects.requireNonNull(value);
      for (int f = 0; f < fields.size(); f++) {
        fields.get(f).write(record.get(f), repetition);
      }
    };
  }

  /** Each of our unions is of null and one other type, in that order. */
  private Part optional(Schema schema, int definition, int depth) {
    int first = columnsTaken;
    Part present = partFor(schema.getTypes().get(1), definition + 1, depth);
    Part absent = nullsFrom(first, definition);
    return (value, repetition) -> (value == null ? absent : present).write(value, repetition);
  }

  @SuppressWarnings("unchecked") // The schema says what a list holds.
  private Part list(Schema item, int definition, int depth) {
    int first = columnsTaken;
    Part element = partFor(item, definition + 1, depth + 1);
    Part empty = nullsFrom(first, definition);
    if (item.getType() != Schema.Type.DOUBLE) {
      return (value, repetition) ->
          writeEach((List<?>) Objects.requireNonNull(value), element, empty, repetition, depth);
    }
    return (value, repetition) -> {
      double[] numbers = Numbers.doubles((List<Double>) Objects.requireNonNull(value));
      ColumnWriter column = out.column(first);
      for (int i = 0; i < numbers.length; i++) {
        column.write(numbers[i], i == 0 ? repetition : depth + 1, definition + 1);
      }
      if (numbers.length == 0) {
        empty.write(null, repetition);
      }
    };
  }

  private Part map(Schema values, int definition, int depth) {
    int first = columnsTaken;
    Part keys = single(Schema.Type.STRING, definition + 1);
    Part contents = partFor(values, definition + 1, depth + 1);
    Part empty = nullsFrom(first, definition);
    Part entries =
        (value, repetition) -> {
          Map.Entry<?, ?> entry = (Map.Entry<?, ?>) Objects.requireNonNull(value);
          keys.write(entry.getKey(), repetition);
          contents.write(entry.getValue(), repetition);
        };
    return (value, repetition) ->
        writeEach(
            ((Map<?, ?>) Objects.requireNonNull(value)).entrySet(),
            entries,
            empty,
            repetition,
            depth);
  }

  private static void writeEach(
      Collection<?> elements, Part element, Part empty, int repetition, int depth) {
    int next = repetition;
    for (Object each : elements) {
      element.write(each, next);
      next = depth + 1;
    }
    if (elements.isEmpty()) {
      empty.write(null, repetition);
    }
  }

  /** Marks as absent the columns that have been taken since that one. */
  private Part nullsFrom(int first, int definition) {
    int[] columns = IntStream.range(first, columnsTaken).toArray();
    return (nothing, repetition) -> {
      for (int column : columns) {
        out.column(column).writeNull(repetition, definition);
      }
    };
  }

  private Part single(Schema.Type type, int definition) {
    int index = columnsTaken++;
    return (given, repetition) -> {
      ColumnWriter column = out.column(index);
      Object value = Objects.requireNonNull(given);
      switch (type) {
        case BOOLEAN -> column.write((Boolean) value, repetition, definition);
        case INT -> column.write((Integer) value, repetition, definition);
        case DOUBLE -> column.write((Double) value, repetition, definition);
        case LONG ->
            column.write(
                value instanceof Instant time ? Times.micros(time) : (long) (Long) value,
                repetition,
                definition);
        case BYTES ->
            column.write(Binary.fromReusedByteBuffer((ByteBuffer) value), repetition, definition);
        case STRING, ENUM ->
            column.write(
                Binary.fromConstantByteArray(value.toString().getBytes(StandardCharsets.UTF_8)),
                repetition,
                definition);
        default -> throw new IllegalArgumentException("EventWriter: cannot write a " + type);
      }
    };
  }
}
