package org.affectstream.store.table;

import java.io.Writer;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.schemas.Topic;
import org.affectstream.store.parquet.ParquetInput;
import org.affectstream.store.parquet.ParquetOutput;
import org.affectstream.store.parquet.Rows;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.parquet.avro.AvroReadSupport;
import org.apache.parquet.avro.AvroSchemaConverter;
import org.apache.parquet.avro.AvroWriteSupport;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.ParquetConfiguration;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.api.ReadSupport;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.MessageColumnIO;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** A row a record, and a column for each field of the topic's Avro schema. */
public final class EventTable<V extends SpecificRecord> implements Table<V> {
  private final Topic<V> topic;
  private final ParquetConfiguration settings =
      new PlainParquetConfiguration(
          Map.of(
              AvroWriteSupport.WRITE_OLD_LIST_STRUCTURE, "false",
              AvroReadSupport.AVRO_COMPATIBILITY, "false"));
  private final MessageType schema;
  private final SpecificData model;
  private final Map<String, String> readAs;
  private final Schema.@Nullable Field session;

  private final Set<String> fields;

  public EventTable(Topic<V> topic) {
    this(topic, Set.of());
  }

  /**
   * @param fields the only ones to read, which is much quicker; none for all
   */
  public EventTable(Topic<V> topic, Set<String> fields) {
    this.topic = topic;
    this.fields = fields;
    MessageType converted = new AvroSchemaConverter(settings).convert(topic.schema());
    schema =
        new MessageType(
            converted.getName(),
            converted.getFields().stream().map(EventTable::enumAsText).toList());
    model = SpecificData.getForClass(topic.type());
    readAs = Map.of("parquet.avro.schema", topic.schema().toString());
    session = topic.equals(Topic.MARKERS) ? null : topic.schema().getField("session");
  }

  public EventTable<V> alsoReading(Set<String> more) {
    return fields.isEmpty()
        ? this
        : new EventTable<>(
            topic, Stream.concat(fields.stream(), more.stream()).collect(Collectors.toSet()));
  }

  @Override
  public Topic<V> topic() {
    return topic;
  }

  @Override
  public MessageType schema() {
    return schema;
  }

  @Override
  public String sessionOf(V record) {
    return session == null ? "" : record.get(session.pos()).toString();
  }

  @Override
  public Writer<V> writer(ParquetOutput out) {
    return new EventWriter<>(out, topic.schema());
  }

  @Override
  public void read(ParquetInput in, Rows rows, Consumer<V> each) {
    MessageType wanted =
        new MessageType(
            in.schema().getName(),
            in.schema().getFields().stream()
                .filter(field -> fields.isEmpty() || fields.contains(field.getName()))
                .toList());
    RecordMaterializer<V> materializer =
        new AvroReadSupport<V>(model)
            .prepareForRead(
                settings, readAs, in.schema(), new ReadSupport.ReadContext(wanted, Map.of()));
    MessageColumnIO columns = new ColumnIOFactory(in.createdBy()).getColumnIO(wanted, in.schema());
    for (PageReadStore pages : in.pagesOf(rows)) {
      RecordReader<V> reader = columns.getRecordReader(pages, materializer);
      for (long row = 0; row < pages.getRowCount(); row++) {
        each.accept(reader.read());
      }
    }
  }

  /** Some readers give Parquet's enums as bytes. */
  private static Type enumAsText(Type field) {
    return LogicalTypeAnnotation.enumType().equals(field.getLogicalTypeAnnotation())
        ? field.asPrimitiveType().withLogicalTypeAnnotation(LogicalTypeAnnotation.stringType())
        : field;
  }
}
