package org.affectstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.affectstream.schemas.avro.ChannelInfo;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WireFormatTest {
  private static final Serde<SampleChunk> CHUNKS = ClientSettings.offline().serde(Topic.SAMPLES);
  private static final Instant TIME = Instant.parse("2024-05-01T10:00:00.000123Z");

  static SampleChunk chunk() {
    return SampleChunk.newBuilder()
        .setHeadset("h")
        .setSession("s")
        .setParticipant("p")
        .setRate(512)
        .setChannels(
            List.of(
                ChannelInfo.newBuilder().setLabel("Fp1").setSite("Fp1").setMinimum(-5.0).build(),
                ChannelInfo.newBuilder().setLabel("µ").build()))
        .setFirstSample(1L << 40)
        .setTime(TIME)
        .setLength(2)
        .setCounts(List.of(8_388_607, -8_388_608, Integer.MIN_VALUE, 0))
        .setLeadOff(List.of(true, false))
        .build();
  }

  @Test
  void writesAZeroTheSchemaIdAndTheBodyThatAvroWrites() throws IOException {
    byte[] bytes = CHUNKS.serializer().serialize("t", chunk());

    ByteBuffer message = SampleChunk.getEncoder().encode(chunk());
    message.position(10); // past Avro's own header
    byte[] body = new byte[message.remaining()];
    message.get(body);
    assertThat(Arrays.copyOf(bytes, 5)).containsExactly(0, 0, 0, 0, 1);
    assertThat(Arrays.copyOfRange(bytes, 5, bytes.length)).isEqualTo(body);
    assertThat(CHUNKS.deserializer().deserialize("t", bytes)).isEqualTo(chunk());
  }

  @Test
  void changingADecodedChannelChangesThatChunkAlone() {
    byte[] bytes = CHUNKS.serializer().serialize("t", chunk());
    SampleChunk other = CHUNKS.deserializer().deserialize("t", bytes);
    SampleChunk changed = CHUNKS.deserializer().deserialize("t", bytes);

    changed.getChannels().get(0).setScale(7);

    assertThat(other).isEqualTo(chunk());
    assertThat(ClientSettings.offline().serde(Topic.SAMPLES).deserializer().deserialize("t", bytes))
        .isEqualTo(chunk());
    byte[] sentOn = CHUNKS.serializer().serialize("t", changed);
    assertThat(CHUNKS.deserializer().deserialize("t", sentOn).getChannels().get(0).getScale())
        .isEqualTo(7);
  }

  @Test
  void nullStaysNull() {
    assertThat(CHUNKS.serializer().serialize("t", null)).isNull();
    assertThat(CHUNKS.deserializer().deserialize("t", null)).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "'', wire format",
    "7b2261223a317d, wire format",
    "0000000063, no schema with the id 99",
    "0000000002, cannot be read as SampleChunk",
    "0000000001, cut short",
    "0000000001f0ffffff0f, claims a length of 2147483640",
    "000000000101, claims a length of -1",
    "0000000001ffffffffffffffffffffff, has no end",
    "000000000100000000"
        + "0000000000000000"
        + "0000000000000000"
        + "f0ffffff0f, claims a length of 2147483640"
  })
  void saysWhyARecordIsBad(String hex, String why) {
    assertThatThrownBy(() -> CHUNKS.deserializer().deserialize("t", HexFormat.of().parseHex(hex)))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining(why);
  }

  @Test
  void damageIsReadOrRefusedButNeverThrowsAnythingElse() {
    byte[] good = CHUNKS.serializer().serialize("t", chunk());
    for (int length = 0; length <= good.length + 1; length++) {
      byte[] resized = Arrays.copyOf(good, length);
      if (length != good.length) {
        assertThatThrownBy(() -> CHUNKS.deserializer().deserialize("t", resized))
            .isInstanceOf(SerializationException.class);
      }
    }
    Random random = new Random(1);
    int refused = 0;
    for (int round = 0; round < 5_000; round++) {
      byte[] bad = good.clone();
      random.ints(3, 5, bad.length).forEach(at -> bad[at] = (byte) random.nextInt());
      try {
        CHUNKS.deserializer().deserialize("t", bad);
      } catch (SerializationException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 4_999);
  }

  @Test
  void itemsThatTakeNoBytesAreCountedToo() {
    Schema nulls = SchemaBuilder.array().items().nullType();

    assertThatThrownBy(() -> RecordBounds.check(nulls, HexFormat.of().parseHex("f0ffffff0f00"), 0))
        .hasMessageContaining("claims a length");
  }

  @Test
  void aSchemaThatContainsItselfIsNotFollowedForEver() {
    Schema endless =
        new Schema.Parser()
            .parse(
                "{\"type\":\"record\",\"name\":\"A\",\"fields\":[{\"name\":\"a\",\"type\":\"A\"}]}");

    assertThatThrownBy(() -> RecordBounds.check(endless, new byte[0], 0))
        .hasMessageContaining("nested");
  }

  @Test
  void readsAWriterWithFewerFieldsAndOneOfItsOwn() throws IOException {
    Schema theirs =
        SchemaBuilder.record("Marker")
            .namespace("org.affectstream.schemas.avro")
            .fields()
            .requiredString("building")
            .requiredString("headset")
            .name("kind")
            .type()
            .enumeration("MarkerKind")
            .symbols("SNEEZE")
            .noDefault()
            .requiredLong("time")
            .endRecord();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(new byte[5]);
    Encoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
    encoder.writeString("B12");
    encoder.writeString("h");
    encoder.writeEnum(0);
    encoder.writeLong(1_714_557_600_000_123L);

    Object read =
        new WireFormat(Topic.MARKERS, name -> 0, id -> theirs)
            .deserialize("t", bytes.toByteArray());

    assertThat(read)
        .isEqualTo(
            Marker.newBuilder().setHeadset("h").setKind(MarkerKind.UNKNOWN).setTime(TIME).build());
  }

  @Test
  void everyFieldIsDocumented() {
    for (Topic<?> topic : Topic.ALL) {
      assertThat(topic.schema().getFields())
          .allSatisfy(field -> assertThat(field.doc()).as(topic + "." + field.name()).isNotBlank());
    }
  }
}
