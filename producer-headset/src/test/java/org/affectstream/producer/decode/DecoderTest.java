package org.affectstream.producer.decode;

import static org.affectstream.core.testing.Wire.join;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.testing.Checkout;
import org.affectstream.core.testing.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class DecoderTest {
  private final List<String> warnings = new ArrayList<>();

  static Decoder decoderOf(Wire wire) {
    return switch (wire) {
      case ADS1298, ADS1299 -> new AdsDecoder(AdsFrame.ONE_CHIP, Feedback.NONE);
      case CYTON -> new CytonDecoder();
      case DAISY -> new DaisyDecoder();
      default -> new HackEegDecoder();
    };
  }

  static List<Frame> decode(Decoder decoder, byte[] bytes, int readSize) {
    List<Frame> frames = new ArrayList<>();
    for (int at = 0; at < bytes.length; at += readSize) {
      frames.addAll(
          decoder.decode(
              Arrays.copyOfRange(bytes, at, at + readSize), Math.min(readSize, bytes.length - at)));
    }
    frames.addAll(decoder.finish());
    return frames;
  }

  /** Each frame's place, counting the losses. */
  static List<Long> indexes(List<Frame> frames) {
    AtomicLong next = new AtomicLong(-1);
    return frames.stream().map(frame -> next.addAndGet(frame.lostBefore() + 1)).toList();
  }

  @Test
  void aHackEegsFirstFrameDecidesItsModeHoweverTheReadsAreCut() {
    byte[] bytes =
        Wire.join(
            IntStream.range(0, 12)
                .mapToObj(
                    n -> (n < 4 ? Wire.HACKEEG_HEX : Wire.HACKEEG_PACKED).sample(n, new int[8]))
                .toList());
    for (int readSize : new int[] {1, 50, bytes.length}) {
      assertThat(decode(new HackEegDecoder(), bytes, readSize)).hasSize(4);
    }
  }

  /** Channel 1 holds the sample's number; the others hold the bytes that the marks are made of. */
  private static int[] decoys(int number, int channels) {
    int[] counts = new int[channels];
    Arrays.fill(counts, 0xC0A0C0 << 8 >> 8);
    counts[0] = number;
    return counts;
  }

  private static List<byte[]> samples(Wire wire, int count) {
    return new ArrayList<>(
        IntStream.range(0, count).mapToObj(i -> wire.sample(i, decoys(i, wire.channels))).toList());
  }

  private static byte[] packets(int... counters) {
    return join(
        IntStream.of(counters).mapToObj(counter -> Wire.cyton(counter, new int[8])).toList());
  }

  @ParameterizedTest
  @EnumSource(Wire.class)
  void theSizeOfTheReadsChangesNothing(Wire wire) {
    byte[] bytes =
        join(Wire.ascii("OpenBCI V3 8-16 channel\r\n200 Ok\r\n$$$\r\n"), join(samples(wire, 100)));

    for (int readSize : new int[] {1, 7, 33, 4096}) {
      Decoder decoder = decoderOf(wire);
      List<Frame> frames = decode(decoder, bytes, readSize);

      assertThat(frames.stream().map(Frame::counts).toArray())
          .isEqualTo(IntStream.range(0, 100).mapToObj(i -> decoys(i, wire.channels)).toArray());
      assertThat(frames).allMatch(frame -> frame.lostBefore() == 0);
      assertThat(decoder.damaged()).isZero();
    }
  }

  @ParameterizedTest
  @EnumSource(
      value = Wire.class,
      names = {"ADS1298", "CYTON", "HACKEEG_PACKED", "HACKEEG_HEX", "HACKEEG_JSON"})
  void damagedFramesAreDroppedAndCountedAndTheRestKeepTheirPlaces(Wire wire) {
    List<byte[]> samples = samples(wire, 100);
    samples.get(20)[0] = 0x55;
    byte[] whole = samples.get(50);
    samples.set(50, join(Arrays.copyOf(whole, 14), Arrays.copyOfRange(whole, 15, whole.length)));
    samples.set(99, Arrays.copyOf(samples.get(99), 25));
    Decoder decoder = decoderOf(wire);

    List<Frame> frames = decode(decoder, join(samples), 64);

    List<Long> sound = LongStream.range(0, 99).filter(i -> i != 20 && i != 50).boxed().toList();
    assertThat(indexes(frames)).isEqualTo(sound);
    assertThat(frames.stream().map(Frame::counts).toArray())
        .isEqualTo(sound.stream().map(i -> decoys(i.intValue(), 8)).toArray());
    assertThat(decoder.damaged()).isEqualTo(3);
  }

  @Test
  void aCounterShowsALossButNotAWrap() {
    assertThat(indexes(decode(new CytonDecoder(), packets(9, 10, 12, 13), 33)))
        .containsExactly(0L, 1L, 3L, 4L);
    assertThat(indexes(decode(new CytonDecoder(), packets(254, 255, 0, 1), 33)))
        .containsExactly(0L, 1L, 2L, 3L);
  }

  @Test
  void hackEegCountsLossesAcrossTheWrapOfItsNumber() {
    byte[] bytes =
        join(
            LongStream.of(0xFFFFFFFEL, 0xFFFFFFFFL, 0, 1000, 0)
                .mapToObj(n -> Wire.HACKEEG_BASE64.sample(n, new int[8]))
                .toList());

    assertThat(decode(new HackEegDecoder(), bytes, 50))
        .extracting(Frame::lostBefore)
        .containsExactly(0L, 0L, 0L, 999L, 1L);
  }

  @ParameterizedTest
  @CsvSource({"11, 11, 5, 1", "12, 12, 5, 1", "12, 13, 5 6, 2"})
  void aDaisyHalfIsNeverJoinedToAnotherPair(
      int firstLost, int lastLost, String lostPairs, int loneHalves) {
    byte[] bytes =
        join(
            IntStream.rangeClosed(0, 600)
                .filter(n -> n < firstLost || n > lastLost)
                .mapToObj(
                    n ->
                        Wire.cyton(
                            n,
                            IntStream.rangeClosed(1, 8).map(c -> n % 2 == 1 ? c : c + 8).toArray()))
                .toList());
    Decoder decoder = new DaisyDecoder();

    List<Frame> frames = decode(decoder, bytes, 100);

    List<String> lost = List.of(lostPairs.split(" "));
    assertThat(frames)
        .allMatch(frame -> Arrays.equals(frame.counts(), IntStream.rangeClosed(1, 16).toArray()));
    assertThat(indexes(frames))
        .isEqualTo(
            LongStream.range(0, 300)
                .filter(pair -> !lost.contains(Long.toString(pair)))
                .boxed()
                .toList());
    assertThat(decoder.damaged()).isEqualTo(loneHalves);
  }

  @Test
  void framesShiftedByOneBitAreRejectedThoughASampleThenLooksLikeTheMark() {
    int[] counts = {1, 0x812345, 0, 0, 0, 0, 0, 1};
    byte[] bytes = join(Collections.nCopies(100, Wire.ads(0xC00000, counts)));
    byte[] shifted = new byte[bytes.length];
    for (int i = 0; i < bytes.length; i++) {
      shifted[i] = (byte) (((bytes[i] & 0xFF) >> 1) | (i == 0 ? 0 : bytes[i - 1] << 7));
    }

    assertThat(decode(new AdsDecoder(AdsFrame.ONE_CHIP, warnings::add), shifted, 100)).isEmpty();
    assertThat(warnings).singleElement().asString().contains("bit alignment");
  }

  @Test
  void countsAreTwosComplement() {
    byte[] frame = HexFormat.of().parseHex("C00000" + "7FFFFF800000FFFFFF000080" + "00".repeat(12));

    assertThat(decode(decoderOf(Wire.ADS1298), join(frame, frame, frame), 27).get(0).counts())
        .startsWith(8388607, -8388608, -1, 128);
  }

  @Test
  void eachChipHasItsOwnGains() {
    assertThat(List.of(AdsChip.ADS1298.codeOfGain(6), AdsChip.ADS1299.codeOfGain(1)))
        .containsOnly(0);
    assertThat(AdsChip.ADS1298.channel("a", null, 6, 2.4).microvolts(1000))
        .isCloseTo(47.68, within(0.005));
    assertThat(AdsChip.ADS1299.channel("a", null, 1, 4.5).microvolts(1000))
        .isCloseTo(536.4, within(0.05));
    assertThatThrownBy(() -> AdsChip.ADS1298.codeOfGain(24)).isInstanceOf(InputException.class);
  }

  @Test
  void leadOffOfEitherInputCountsAndLosesNoFrameWhileItFlickers() {
    int[] statuses = {0xC00000, 0xC01000, 0xC00800, 0xC81010, 0xC0000F};
    byte[] bytes =
        join(IntStream.range(0, 100).mapToObj(i -> Wire.ads(statuses[i % 5], new int[8])).toList());

    List<Frame> frames = decode(decoderOf(Wire.ADS1298), bytes, 10);

    assertThat(frames)
        .hasSize(100)
        .extracting(Frame::leadOff)
        .startsWith(0L, 0x01L, 0x80L, 0x81L, 0L);
  }

  @Test
  void aDaisyChainsSpareBitIsSteppedOver() {
    int[] counts = IntStream.range(0, 16).map(c -> 100_003 * (c - 8)).toArray();
    String bits =
        bitsOf(Wire.ads(0xC00000, Arrays.copyOf(counts, 8)))
            + "1"
            + bitsOf(Wire.ads(0xC02000, Arrays.copyOfRange(counts, 8, 16)))
            + "0000000";
    byte[] frame = Arrays.copyOfRange(new BigInteger(bits, 2).toByteArray(), 1, 56);

    List<Frame> frames =
        decode(
            new AdsDecoder(new AdsFrame(2, true), Feedback.NONE),
            join(Collections.nCopies(20, frame)),
            64);

    assertThat(frames)
        .hasSize(20)
        .allMatch(
            decoded -> Arrays.equals(decoded.counts(), counts) && decoded.leadOff() == 1 << 9);
  }

  @Test
  void chipsKeepTheirOrderAfterDamage() {
    int[] first = IntStream.range(0, 8).map(c -> 50_000).toArray();
    int[] second = IntStream.range(0, 8).map(c -> -70_000).toArray();
    List<byte[]> samples =
        new ArrayList<>(
            Collections.nCopies(60, join(Wire.ads(0xC00000, first), Wire.ads(0xC00000, second))));
    samples.set(30, Arrays.copyOfRange(samples.get(30), 5, 54));

    List<Frame> frames =
        decode(new AdsDecoder(new AdsFrame(2, false), Feedback.NONE), join(samples), 64);

    assertThat(frames)
        .hasSizeGreaterThan(55)
        .allMatch(frame -> frame.counts()[0] == 50_000 && frame.counts()[15] == -70_000);
  }

  @Test
  void aRealCytonLogGivesWhatAnIndependentReaderGives() throws IOException {
    String file = "openbci/cyton_packets_hex.log";
    JsonNode expected =
        Json.MAPPER
            .readTree(Checkout.recording("formats/expected.json").toFile())
            .findParents("file")
            .stream()
            .filter(entry -> entry.get("file").asText().equals(file))
            .findFirst()
            .orElseThrow();
    byte[] bytes =
        join(
            Files.readAllLines(Checkout.recording("formats/" + file)).stream()
                .map(
                    line ->
                        HexFormat.ofDelimiter(" ")
                            .parseHex(line.substring(line.indexOf("A0 ")).strip()))
                .toList());

    List<Frame> frames = decode(new CytonDecoder(), bytes, 512);

    assertThat(frames).hasSize(expected.get("samples").asInt());
    for (int i = 0; i < 3; i++) {
      assertThat(AdsChip.ADS1299.channel("1", null, 24, 4.5).microvolts(frames.get(i).counts()[0]))
          .isCloseTo(expected.get("first_uV").get(i).asDouble(), within(1e-3));
    }
  }

  private static String bitsOf(byte[] bytes) {
    return new BigInteger(1, bytes).toString(2);
  }
}
