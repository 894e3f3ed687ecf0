package org.affectstream.schemas;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.ChannelInfo;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.FeaturesEvent;
import org.affectstream.schemas.avro.SampleChunk;
import org.affectstream.schemas.avro.ValenceEvent;
import org.apache.avro.JsonProperties;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Avro's binary form of the frequent events, read and written directly. It is for the pipeline's
 * own use; an app takes {@link ClientSettings#serde}.
 *
 * <p>Avro's general code looks up each value's type, and boxes every number. This gives the same
 * bytes and the same records (a test holds it to that), and is only a short cut: at anything
 * unusual it gives up, and the general code takes the record or says what is wrong with it.
 */
public final class EventCodec {
  /** How the values of one schema are read and written. */
  private record Form(
      Function<AvroBytes, @Nullable Object> read, BiConsumer<@Nullable Object, AvroBytes> write) {
    /** For a value that cannot be null. */
    static Form of(
        Function<AvroBytes, @Nullable Object> read, BiConsumer<Object, AvroBytes> write) {
      return new Form(read, (value, out) -> write.accept(Objects.requireNonNull(value), out));
    }
  }

  private static final Map<Topic<?>, Supplier<SpecificRecord>> FREQUENT =
      Map.of(
          Topic.SAMPLES, SampleChunk::new,
          Topic.BANDS, BandsEvent::new,
          Topic.FEATURES, FeaturesEvent::new,
          Topic.EMOTION, EmotionEvent::new,
          Topic.VALENCE, ValenceEvent::new);

  /** Events are built here and then copied out, so this need not be zeroed or guessed at. */
  private static final ThreadLocal<byte[]> SCRATCH =
      ThreadLocal.withInitial(() -> new byte[1 << 14]);

  private final Supplier<SpecificRecord> blank;
  private final Form[] fields;

  private EventCodec(Supplier<SpecificRecord> blank, List<Schema.Field> fields) {
    this.blank = blank;
    this.fields = fields.stream().map(field -> formOf(field.schema())).toArray(Form[]::new);
  }

  /**
   * Empty unless the topic's events are frequent, and the schema is the topic's own or an earlier
   * one that lacks only optional fields at its end.
   */
  public static Optional<EventCodec> of(Topic<?> topic, Schema written) {
    Supplier<SpecificRecord> blank = FREQUENT.get(topic);
    if (blank == null || written.getType() != Schema.Type.RECORD) {
      return Optional.empty();
    }
    Schema own = topic.schema();
    List<Schema.Field> kept = new ArrayList<>();
    for (Schema.Field field : own.getFields()) {
      if (field.pos() < written.getFields().size()) {
        kept.add(new Schema.Field(field, field.schema()));
      } else if (!JsonProperties.NULL_VALUE.equals(field.defaultVal())) {
        return Optional.empty();
      }
    }
    Schema expected = Schema.createRecord(own.getName(), null, own.getNamespace(), false, kept);
    return SchemaNormalization.toParsingForm(written)
            .equals(SchemaNormalization.toParsingForm(expected))
        ? Optional.of(new EventCodec(blank, kept))
        : Optional.empty();
  }

  /** Null unless the bytes, from {@code start} to their end, are a plainly encoded event. */
  public @Nullable SpecificRecord decode(byte[] bytes, int start) {
    AvroBytes in = new AvroBytes(bytes, start);
    try {
      SpecificRecord event = blank.get();
      for (int f = 0; f < fields.length; f++) {
        event.put(f, fields[f].read().apply(in));
      }
      return in.position() == bytes.length ? event : null;
    } catch (IndexOutOfBoundsException unusual) {
      return null;
    }
  }

  /** The header and then the event; null if a field is missing or of the wrong type. */
  public byte @Nullable [] encode(byte[] header, SpecificRecord event) {
    AvroBytes out = new AvroBytes(SCRATCH.get(), 0);
    out.writeRaw(header);
    try {
      for (int f = 0; f < fields.length; f++) {
        fields[f].write().accept(event.get(f), out);
      }
    } catch (RuntimeException unusual) {
      return null;
    }
    return out.bytesSince(0);
  }

  private static Form formOf(Schema schema) {
    return switch (schema.getType()) {
      case BOOLEAN ->
          Form.of(AvroBytes::readBoolean, (value, out) -> out.writeBoolean((Boolean) value));
      case INT -> Form.of(AvroBytes::readInt, (value, out) -> out.writeLong((Integer) value));
      case DOUBLE ->
          Form.of(AvroBytes::readDouble, (value, out) -> out.writeDouble((Double) value));
      case STRING ->
          Form.of(AvroBytes::readString, (value, out) -> out.writeString(value.toString()));
      case LONG ->
          schema.getLogicalType() == null
              ? Form.of(AvroBytes::readLong, (value, out) -> out.writeLong((Long) value))
              : Form.of(
                  in -> Times.instant(in.readLong()),
                  (value, out) -> out.writeLong(Times.micros((Instant) value)));
      case UNION -> optional(formOf(schema.getTypes().get(1)));
      case ARRAY -> array(schema.getElementType());
      case MAP -> map(formOf(schema.getValueType()));
      default -> throw new IllegalArgumentException("EventCodec: has no form for " + schema);
    };
  }

  /** Each of our unions is of null and one other type, in that order. */
  private static Form optional(Form present) {
    return new Form(
        in -> in.readPresent() ? present.read().apply(in) : null,
        (value, out) -> out.writeOptional(value, given -> present.write().accept(given, out)));
  }

  @SuppressWarnings("unchecked") // The schema says what a list holds.
  private static Form array(Schema item) {
    return switch (item.getType()) {
      case INT ->
          Form.of(
              in -> Numbers.listOf(in.readInts()),
              (list, out) -> Numbers.writeInts((List<Integer>) list, out));
      case DOUBLE ->
          Form.of(
              in -> Numbers.listOf(in.readDoubles()),
              (list, out) -> out.writeDoubles(Numbers.doubles((List<Double>) list)));
      case RECORD ->
          Form.of(
              EncodedChannels::read,
              (list, out) -> EncodedChannels.write((List<ChannelInfo>) list, out));
      default -> list(formOf(item));
    };
  }

  private static Form list(Form item) {
    return Form.of(
        in -> in.readList(() -> Objects.requireNonNull(item.read().apply(in))),
        (list, out) -> out.writeList((List<?>) list, each -> item.write().accept(each, out)));
  }

  private static Form map(Form value) {
    return Form.of(
        in -> {
          Map<String, Object> map = new LinkedHashMap<>();
          in.forEachItem(
              () -> map.put(in.readString(), Objects.requireNonNull(value.read().apply(in))));
          return map;
        },
        (map, out) ->
            out.writeList(
                ((Map<?, ?>) map).entrySet(),
                entry -> {
                  out.writeString(entry.getKey().toString());
                  value.write().accept(entry.getValue(), out);
                }));
  }
}
