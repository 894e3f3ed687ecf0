package org.affectstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.affectstream.schemas.avro.ChannelInfo;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.avro.Schema;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.junit.jupiter.api.Test;

/** Avro's own reader and writer are the oracle. */
class ChunkCodecTest {
  private final Random random = new Random(1);

  @Test
  void itWritesAndReadsWhatAvroDoes() throws IOException {
    for (int round = 0; round < 300; round++) {
      SampleChunk chunk = randomChunk();
      byte[] expected = writtenByAvro(chunk);
      AvroBytes out = new AvroBytes(new byte[1], 0);
      ChunkCodec.encode(chunk, out);
      assertThat(out.bytesSince(0)).isEqualTo(expected);
      assertThat(ChunkCodec.decode(expected, 0, true)).isEqualTo(chunk);
      AvroBytes again = new AvroBytes(new byte[1], 0);
      ChunkCodec.encode(ChunkCodec.decode(expected, 0, true), again);
      assertThat(again.bytesSince(0)).as("with the channels never read").isEqualTo(expected);
    }
  }

  @Test
  void damagedBytesAreLeftToAvroOrReadAsItReadsThem() throws IOException {
    int taken = 0;
    for (int round = 0; round < 2000; round++) {
      byte[] bytes = writtenByAvro(randomChunk());
      assertThat(ChunkCodec.decode(Arrays.copyOf(bytes, random.nextInt(bytes.length)), 0, true))
          .isNull();
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      SampleChunk chunk = ChunkCodec.decode(bytes, 0, true);
      if (chunk != null) {
        taken++;
        assertThat(chunk)
            .isEqualTo(
                new SpecificDatumReader<>(Topic.SAMPLES.type())
                    .read(null, DecoderFactory.get().binaryDecoder(bytes, null)));
      }
    }
    assertThat(taken).isBetween(200, 1900);
  }

  @Test
  void itReadsTheChunksOfTheFirstRelease() throws IOException {
    Schema released =
        new Schema.Parser().parse(getClass().getResourceAsStream("/schemas-1/SampleChunk.avsc"));
    SampleChunk chunk = randomChunk();
    chunk.setRoom(null);
    byte[] bytes = writtenByAvro(chunk);

    assertThat(ChunkCodec.reads(released)).isTrue();
    assertThat(ChunkCodec.reads(Topic.SAMPLES.schema())).isTrue();
    assertThat(ChunkCodec.reads(Topic.MARKERS.schema())).isFalse();
    assertThat(
            ChunkCodec.decode(
                Arrays.copyOf(bytes, bytes.length - 1), 0, ChunkCodec.hasRoom(released)))
        .isEqualTo(chunk);
  }

  private SampleChunk randomChunk() {
    List<ChannelInfo> channels =
        Stream.generate(
                () ->
                    new ChannelInfo(
                        "µ" + random.nextInt(3),
                        random.nextBoolean() ? "Cz" : null,
                        random.nextDouble(),
                        -1.0,
                        random.nextBoolean() ? -8.0 : null,
                        random.nextBoolean() ? 7.0 : null))
            .limit(random.nextInt(4))
            .toList();
    return new SampleChunk(
        "h" + random.nextInt(),
        "s",
        "Zoë",
        random.nextBoolean(),
        512.0,
        50.0,
        channels,
        random.nextLong(),
        Times.instant(random.nextLong() >> 10),
        random.nextInt(),
        random.ints(random.nextInt(40)).map(value -> value >> random.nextInt(32)).boxed().toList(),
        random.doubles(random.nextInt(3)).boxed().toList(),
        Stream.generate(random::nextBoolean).limit(random.nextInt(3)).toList(),
        random.nextBoolean(),
        random.nextBoolean() ? "studio" : null);
  }

  private static byte[] writtenByAvro(SampleChunk chunk) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Encoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
    new SpecificDatumWriter<>(Topic.SAMPLES.type()).write(chunk, encoder);
    return bytes.toByteArray();
  }
}
