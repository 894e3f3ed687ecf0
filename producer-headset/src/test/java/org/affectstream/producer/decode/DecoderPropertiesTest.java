package org.affectstream.producer.decode;

import static org.affectstream.producer.decode.DecoderTest.decode;
import static org.affectstream.producer.decode.DecoderTest.decoderOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.testing.Wire;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DecoderPropertiesTest {
  private static final int SAMPLES = 300;

  /** Noise on offsets anywhere in the converter's range, so that some channels bear the marks. */
  private static List<int[]> signal(Wire wire, Random random) {
    int[] offsets = random.ints(wire.channels, -8_000_000, 8_000_000).toArray();
    return Stream.generate(
            () -> Arrays.stream(offsets).map(offset -> offset + random.nextInt(4000)).toArray())
        .limit(SAMPLES)
        .toList();
  }

  private static List<byte[]> bytesOf(Wire wire, List<int[]> signal) {
    return new ArrayList<>(
        IntStream.range(0, SAMPLES).mapToObj(i -> wire.sample(i, signal.get(i))).toList());
  }

  private static List<String> described(List<Frame> frames) {
    return frames.stream()
        .map(frame -> frame.lostBefore() + Arrays.toString(frame.counts()) + frame.leadOff())
        .toList();
  }

  @ParameterizedTest
  @EnumSource(Wire.class)
  void joiningMidwayLosesOnlyTheFrameThatWasJoined(Wire wire) {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      List<int[]> signal = signal(wire, random);
      List<byte[]> samples = bytesOf(wire, signal);
      samples.set(
          0,
          Arrays.copyOfRange(
              samples.get(0),
              1 + random.nextInt(samples.get(0).length - 1),
              samples.get(0).length));

      List<Frame> frames = decode(decoderOf(wire), Wire.join(samples), 1 + random.nextInt(500));

      assertTrue(
          Arrays.deepEquals(
              frames.stream().map(Frame::counts).toArray(), signal.subList(1, SAMPLES).toArray()),
          "seed " + seed);
    }
  }

  @ParameterizedTest
  @EnumSource(Wire.class)
  void lostBytesInventNothingAndAlwaysLeaveAGap(Wire wire) {
    for (int seed = 0; seed < 150; seed++) {
      Random random = new Random(seed);
      List<int[]> signal = signal(wire, random);
      byte[] bytes = Wire.join(bytesOf(wire, signal));
      int size = bytes.length / SAMPLES;
      for (int cut = 0; cut < 3; cut++) {
        int at = (20 + random.nextInt(200)) * size + random.nextInt(size);
        // A whole frame's length would splice two frames, which no reader could tell.
        bytes =
            Wire.join(
                Arrays.copyOf(bytes, at),
                Arrays.copyOfRange(bytes, at + 1 + random.nextInt(8), bytes.length));
      }

      List<Frame> frames = decode(decoderOf(wire), bytes, 1 + random.nextInt(500));

      int index = -1;
      for (Frame frame : frames) {

        index += (int) frame.lostBefore() + 1;
        assertTrue(Arrays.equals(frame.counts(), signal.get(index)), "seed " + seed);
      }
      assertThat(frames.size()).as("seed %d", seed).isGreaterThan(SAMPLES - 40);
    }
  }

  @ParameterizedTest
  @EnumSource(Wire.class)
  void evenOnDamagedBytesTheSizeOfTheReadsChangesNothing(Wire wire) {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      byte[] bytes = Wire.join(bytesOf(wire, signal(wire, random)));
      random
          .ints(60, 0, bytes.length)
          .boxed()
          .toList()
          .forEach(at -> bytes[at] = (byte) random.nextInt());

      assertThat(described(decode(decoderOf(wire), bytes, 1 + random.nextInt(40))))
          .as("seed %d", seed)
          .isEqualTo(described(decode(decoderOf(wire), bytes, bytes.length)));
    }
  }

  @ParameterizedTest
  @EnumSource(
      value = Wire.class,
      names = {"ADS1298", "CYTON", "DAISY", "HACKEEG_PACKED"})
  void noiseGivesNoFrames(Wire wire) {
    byte[] noise = new byte[1 << 18];
    new Random(1).nextBytes(noise);

    assertThat(decode(decoderOf(wire), noise, 4096)).isEmpty();
  }
}
