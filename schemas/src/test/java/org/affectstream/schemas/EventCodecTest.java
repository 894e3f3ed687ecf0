package org.affectstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.affectstream.schemas.avro.FeaturesEvent;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.avro.Schema;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Avro's own reader and writer are the oracle. */
class EventCodecTest {
  private static final byte[] NO_HEADER = {};

  private final Random random = new Random(1);

  static List<Topic<?>> frequent() {
    return List.of(Topic.SAMPLES, Topic.BANDS, Topic.FEATURES, Topic.EMOTION, Topic.VALENCE);
  }

  @ParameterizedTest
  @MethodSource("frequent")
  void itWritesAndReadsWhatAvroDoes(Topic<?> topic) throws IOException {
    EventCodec codec = codecOf(topic);
    for (int round = 0; round < 300; round++) {
      SpecificRecord event = (SpecificRecord) randomOf(topic.schema());
      byte[] expected = writtenByAvro(topic, event);
      assertThat(codec.encode(NO_HEADER, event)).isEqualTo(expected);
      assertThat(codec.decode(expected, 0)).isEqualTo(event);
      SpecificRecord unread = codec.decode(expected, 0);
      assertThat(codec.encode(NO_HEADER, unread)).as("as decoded").isEqualTo(expected);
      assertThat(codec.encode(NO_HEADER, unread)).as("a second time").isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @MethodSource("frequent")
  void damagedBytesAreLeftToAvroOrReadAsItReadsThem(Topic<?> topic) throws IOException {
    EventCodec codec = codecOf(topic);
    int taken = 0;
    for (int round = 0; round < 1000; round++) {
      byte[] bytes = writtenByAvro(topic, (SpecificRecord) randomOf(topic.schema()));
      assertThat(codec.decode(Arrays.copyOf(bytes, random.nextInt(bytes.length)), 0)).isNull();
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      SpecificRecord event = codec.decode(bytes, 0);
      if (event != null) {
        taken++;
        assertThat(event)
            .isEqualTo(
                new SpecificDatumReader<>(topic.type())
                    .read(null, DecoderFactory.get().binaryDecoder(bytes, null)));
      }
    }
    assertThat(taken).isBetween(100, 990);
  }

  @Test
  void itReadsTheChunksOfTheFirstRelease() throws IOException {
    SampleChunk chunk = (SampleChunk) randomOf(Topic.SAMPLES.schema());
    chunk.setRoom(null);
    byte[] bytes = writtenByAvro(Topic.SAMPLES, chunk);
    EventCodec codec = EventCodec.of(Topic.SAMPLES, released("SampleChunk")).orElseThrow();

    assertThat(codec.decode(Arrays.copyOf(bytes, bytes.length - 1), 0)).isEqualTo(chunk);
  }

  @Test
  void otherSchemasAndIncompleteEventsAreLeftToAvro() throws IOException {
    assertThat(EventCodec.of(Topic.SAMPLES, Topic.MARKERS.schema())).isEmpty();
    assertThat(EventCodec.of(Topic.EMOTION, released("EmotionEvent"))).isEmpty();
    assertThat(codecOf(Topic.FEATURES).encode(NO_HEADER, new FeaturesEvent())).isNull();
  }

  @Test
  void anAppMayChangeTheListsThatItReadsButNotTheArrayBehindOne() {
    double[] numbers = {3, 1, 2};
    List<Double> list = Numbers.listOf(numbers);
    Collections.sort(list);
    list.remove(0);
    list.add(7.0);

    assertThat(Numbers.doubles(list)).containsExactly(2, 3, 7);
    assertThat(numbers).containsExactly(3, 1, 2);
  }

  private static EventCodec codecOf(Topic<?> topic) {
    return EventCodec.of(topic, topic.schema()).orElseThrow();
  }

  private Schema released(String name) throws IOException {
    return new Schema.Parser()
        .parse(getClass().getResourceAsStream("/schemas-1/" + name + ".avsc"));
  }

  private Object randomOf(Schema schema) {
    return switch (schema.getType()) {
      case BOOLEAN -> random.nextBoolean();
      case INT -> random.nextInt() >> random.nextInt(32);
      case LONG ->
          schema.getLogicalType() == null
              ? (Object) random.nextLong()
              : Times.instant(random.nextLong() >> 10);
      case DOUBLE -> random.nextGaussian();
      case STRING -> "Zoë" + random.nextInt(1000);
      case UNION -> random.nextBoolean() ? null : randomOf(schema.getTypes().get(1));
      case ARRAY ->
          Stream.generate(() -> randomOf(schema.getElementType()))
              .limit(random.nextInt(schema.getElementType().getType() == Schema.Type.INT ? 40 : 4))
              .toList();
      case MAP -> {
        Map<String, Object> map = new LinkedHashMap<>();
        random
            .ints(random.nextInt(4))
            .forEach(k -> map.put("k" + k, randomOf(schema.getValueType())));
        yield map;
      }
      default -> {
        SpecificRecord record = (SpecificRecord) SpecificData.get().newRecord(null, schema);
        schema.getFields().forEach(field -> record.put(field.pos(), randomOf(field.schema())));
        yield record;
      }
    };
  }

  private static <V extends SpecificRecord> byte[] writtenByAvro(
      Topic<V> topic, SpecificRecord event) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Encoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
    new SpecificDatumWriter<>(topic.type()).write(topic.type().cast(event), encoder);
    return bytes.toByteArray();
  }
}
