package org.affectstream.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** A zero byte, the writer's schema id as a big-endian int, then the Avro body. Thread-safe. */
final class WireFormat implements Serializer<SpecificRecord>, Deserializer<SpecificRecord> {
  private static final int HEADER_BYTES = 5;
  private static final int USUAL_BYTES = 1500;

  private record Reader(
      Schema written, DatumReader<SpecificRecord> datum, @Nullable EventCodec direct) {}

  private final Topic<?> topic;
  private final ToIntFunction<String> idOnTopic;
  private final IntFunction<Schema> schemaWithId;
  private final SpecificData model;

  private final DatumWriter<SpecificRecord> writer;
  private final @Nullable EventCodec directWriter;
  private final Map<Integer, Reader> readers = new ConcurrentHashMap<>();

  WireFormat(Topic<?> topic, ToIntFunction<String> idOnTopic, IntFunction<Schema> schemaWithId) {
    this.topic = topic;
    this.idOnTopic = idOnTopic;
    this.schemaWithId = schemaWithId;
    this.model = SpecificData.getForClass(topic.type());
    this.writer = new SpecificDatumWriter<>(topic.schema(), model);
    this.directWriter = EventCodec.of(topic, topic.schema()).orElse(null);
  }

  @Override
  public byte @Nullable [] serialize(String topicName, @Nullable SpecificRecord event) {
    if (event == null) {
      return null;
    }
    byte[] header =
        ByteBuffer.allocate(HEADER_BYTES).putInt(1, idOnTopic.applyAsInt(topicName)).array();
    byte[] direct =
        directWriter != null && topic.type().isInstance(event)
            ? directWriter.encode(header, event)
            : null;
    try {
      return direct == null ? write(header, event) : direct;
    } catch (IOException | RuntimeException e) {
      throw new SerializationException("not a valid " + typeName() + ": " + e.getMessage(), e);
    }
  }

  private byte[] write(byte[] header, SpecificRecord event) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(USUAL_BYTES);
    bytes.writeBytes(header);
    Encoder encoder = EncoderFactory.get().binaryEncoder(bytes, null);
    writer.write(event, encoder);
    encoder.flush();
    return bytes.toByteArray();
  }

  @Override
  public @Nullable SpecificRecord deserialize(String topicName, byte @Nullable [] bytes) {
    if (bytes == null) {
      return null;
    }
    if (bytes.length < HEADER_BYTES || bytes[0] != 0) {
      throw new SerializationException(
          "it is not in Confluent's wire format, which starts with a zero byte and a 4-byte schema id");
    }
    Reader reader = readerFor(ByteBuffer.wrap(bytes).getInt(1));
    SpecificRecord event =
        reader.direct() == null ? null : reader.direct().decode(bytes, HEADER_BYTES);
    if (event != null) {
      return event;
    }
    RecordBounds.check(reader.written(), bytes, HEADER_BYTES);
    try {
      return reader
          .datum()
          .read(
              null,
              DecoderFactory.get()
                  .binaryDecoder(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES, null));
    } catch (IOException | RuntimeException e) {
      throw new SerializationException(
          "it cannot be read as a " + typeName() + ": " + e.getMessage(), e);
    }
  }

  @Override
  public void configure(Map<String, ?> config, boolean isKey) {}

  @Override
  public void close() {}

  private Reader readerFor(int id) {
    Reader reader = readers.get(id);
    if (reader == null) {
      Schema written = schemaWithId.apply(id);
      checkReadable(written, id);
      reader =
          new Reader(
              written,
              new SpecificDatumReader<>(written, topic.schema(), model),
              EventCodec.of(topic, written).orElse(null));
      readers.put(id, reader);
    }
    return reader;
  }

  private void checkReadable(Schema written, int id) {
    var faults =
        SchemaCompatibility.checkReaderWriterCompatibility(topic.schema(), written)
            .getResult()
            .getIncompatibilities();
    if (!faults.isEmpty()) {
      throw new SerializationException(
          "its schema, "
              + written.getName()
              + " with the id "
              + id
              + ", cannot be read as "
              + typeName()
              + ": "
              + faults.get(0).getType()
              + " "
              + faults.get(0).getMessage());
    }
  }

  private String typeName() {
    return topic.schema().getName();
  }
}
