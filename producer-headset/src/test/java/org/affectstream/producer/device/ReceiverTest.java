package org.affectstream.producer.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongPredicate;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.affectstream.core.signal.SampleBuffer;
import org.affectstream.core.signal.Window;
import org.affectstream.core.testing.Wire;
import org.affectstream.producer.link.Link;
import org.affectstream.producer.live.Sessions;
import org.affectstream.producer.testing.Collected;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.avro.SampleChunk;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** From bytes and their arrival times to chunks, on a clock that the test owns. */
class ReceiverTest {
  private static final long START = 1_800_000_000_000_000L;
  private static final long PERIOD = 4000;
  private static final long QUIET = 1000L * Link.READ_TIMEOUT_MILLIS;

  private final Collected sent = new Collected();
  private final List<String> warnings = new ArrayList<>();
  private Wire wire;
  private Receiver receiver;
  private Sessions sessions;
  private long latestArrival;

  private void connect(Wire kind, Integer... gains) {
    connectAt(250.0, kind, gains);
  }

  private void connectAt(Double rate, Wire kind, Integer... gains) {
    DeviceOptions options =
        new DeviceOptions(
            kind.protocol,
            rate,
            List.of(),
            List.of(gains),
            null,
            null,
            false,
            null,
            null,
            null,
            true);
    wire = kind;
    Device device = new Device(options);
    receiver = new Receiver(device, warnings::add);
    sessions = DeviceFuzzer.sessionsOf(device, sent);
  }

  private void end() {
    receiver.disconnected(true, sessions);
    sessions.end();
  }

  /** Every channel of sample n holds n. Samples with one arrival time come in one read. */
  private void stream(long from, long to, LongPredicate arrives, LongUnaryOperator arrivalOf) {
    ByteArrayOutputStream read = new ByteArrayOutputStream();
    int[] counts = new int[wire.channels];
    for (long n = from; n < to; n++) {
      Arrays.fill(counts, (int) n);
      read.writeBytes(arrives.test(n) ? wire.sample(n, counts) : new byte[0]);
      long arrival = START + arrivalOf.applyAsLong(n);
      if (read.size() > 0 && (n == to - 1 || START + arrivalOf.applyAsLong(n + 1) != arrival)) {
        if (arrival - latestArrival > QUIET) {
          receiver.receive(new byte[0], 0, latestArrival + QUIET, sessions);
        }
        receiver.receive(read.toByteArray(), read.size(), arrival, sessions);
        latestArrival = arrival;
        read.reset();
      }
    }
  }

  private List<SampleChunk> chunks() {
    end();
    return sent.chunks().stream().filter(chunk -> chunk.getLength() > 0).toList();
  }

  private void assertEverySampleInItsPlace(long samples, long lost, long microsTolerance) {
    List<SampleChunk> chunks = chunks();
    for (SampleChunk chunk : chunks) {
      long first = chunk.getFirstSample();
      assertThat(chunk.getCounts().subList(0, chunk.getLength()))
          .isEqualTo(
              IntStream.range((int) first, (int) first + chunk.getLength()).boxed().toList());
      assertThat(Times.micros(chunk.getTime()) - START)
          .isCloseTo(first * PERIOD, within(microsTolerance));
    }

    assertThat(chunks.stream().mapToLong(SampleChunk::getLength).sum()).isEqualTo(samples);
    assertThat(sessions.lost()).isEqualTo(lost);
  }

  @ParameterizedTest
  @CsvSource({
    "CYTON, 256",
    "CYTON, 258",
    "CYTON, 1",
    "DAISY, 128",
    "ADS1299, 256",
    "HACKEEG_JSON, 258"
  })
  void framesThatWereCutOutLeaveAGapOfJustThatSize(Wire kind, int cut) {
    connect(kind);
    stream(0, 3000, n -> n < 1000 || n >= 1000 + cut, n -> n * PERIOD);

    assertEverySampleInItsPlace(3000 - cut, cut, PERIOD);
  }

  @ParameterizedTest
  @EnumSource(
      value = Wire.class,
      names = {"CYTON", "ADS1299"})
  void aStallThatCatchesUpIsNoGap(Wire kind) {
    connect(kind);
    stream(0, 2000, n -> true, n -> n >= 1000 && n < 1250 ? 1250 * PERIOD : n * PERIOD);
    // The link carries only a third more than the device makes, so it takes 6 s to catch up.
    stream(2000, 6000, n -> true, n -> Math.max(n * PERIOD, 2500 * PERIOD + (n - 2000) * 3000));

    assertEverySampleInItsPlace(6000, 0, 2 * PERIOD);
    assertThat(warnings).noneMatch(warning -> warning.contains("gap"));
  }

  @Test
  void aBacklogBeforeALossIsJoinedToNeitherSide() {
    connect(Wire.ADS1299);
    stream(0, 1100, n -> true, n -> n < 1000 ? n * PERIOD : 2000 * PERIOD - 1);
    receiver.receive(new byte[0], 0, 0, sessions);
    stream(2000, 4000, n -> true, n -> n * PERIOD);

    SampleBuffer signal = Collected.buffer(chunks());
    assertThat(signal.window(999, 2)).isNull();
    assertThat(signal.window(1100, 2)).isNull();
    assertThat(sent.chunks())
        .filteredOn(chunk -> chunk.getLength() > 0 && chunk.getFirstSample() > 2001)
        .allMatch(chunk -> chunk.getCounts().get(0) == chunk.getFirstSample());
  }

  @Test
  void samplesThatComeInBurstsAreEvenlySpaced() {
    connect(Wire.CYTON);
    stream(0, 5000, n -> true, n -> (n / 125 * 125 + 124) * PERIOD);

    assertEverySampleInItsPlace(5000, 0, PERIOD);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"250.25, 3600", "249.75, 300", "247, 300"})
  void aDriftingDeviceStaysWithin20MillisecondsOfTheHostsClock(double trueRate, int seconds) {
    connect(Wire.CYTON);
    // Reads of 8 samples, each delayed by up to 30 ms.
    stream(
        0,
        (long) (trueRate * seconds),
        n -> true,
        n ->
            Math.round((n / 8 * 8 + 7) * 1e6 / trueRate)
                + new SplittableRandom(n / 8).nextInt(30_000));

    List<SampleChunk> chunks = chunks();
    double worst =
        chunks.stream()
            .skip(20 * 16)
            .mapToDouble(
                chunk ->
                    Math.abs(
                        Times.micros(chunk.getTime())
                            - START
                            - chunk.getFirstSample() * 1e6 / trueRate))
            .max()
            .orElseThrow();
    assertThat(worst).isLessThan(20_000);
    assertThat(chunks).extracting(SampleChunk::getTime).isSorted();
    assertThat(sessions.lost()).isZero();
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(longs = {200_000, -200_000})
  void aLeapOfTheClockIsReportedAndFilledWithNothing(long seconds) {
    connect(Wire.CYTON);
    stream(0, 3000, n -> true, n -> n * PERIOD + (n < 1000 ? 0 : seconds * 1_000_000));

    List<SampleChunk> chunks = chunks();
    SampleChunk last = chunks.get(chunks.size() - 1);
    assertThat(warnings).singleElement().asString().contains("200000.0 s", "clock");
    assertThat(chunks.stream().mapToInt(SampleChunk::getLength).sum()).isEqualTo(3000);
    assertThat(Times.micros(last.getTime()))
        .isCloseTo(
            START + last.getCounts().get(0) * PERIOD + seconds * 1_000_000, within(2 * PERIOD));
  }

  @Test
  void aCounterThatRestartsClaimsNoMoreTimeThanPassed() {
    connect(Wire.CYTON);
    stream(0, 1030, n -> true, n -> n * PERIOD);
    stream(0, 1000, n -> true, n -> (1040 + n) * PERIOD);

    end();
    assertThat(sessions.lost()).isCloseTo(10, within(1L));
  }

  @Test
  void afterReconnectingTheSessionGoesOnAfterAGapOfTheTimeAway() {
    connect(Wire.ADS1299);
    stream(0, 1000, n -> true, n -> n * PERIOD);
    receiver.disconnected(false, sessions);
    stream(1700, 3000, n -> true, n -> n * PERIOD);

    assertEverySampleInItsPlace(2300, 700, PERIOD);
    assertThat(sent.sessions()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {125, 500})
  void aWrongRateIsNamed(int trueRate) {
    connect(Wire.ADS1299);
    stream(0, 20L * trueRate, n -> true, n -> n * 1_000_000 / trueRate);

    assertThat(warnings)
        .anyMatch(warning -> warning.contains("about " + trueRate + " samples a second, not 250"));
  }

  @ParameterizedTest
  @CsvSource({", 500, 500", ", 502.5, 500", "512, 500, 500", ", 250, 250", ", 1000, 1000"})
  void anAds1298AtAnotherOfItsRatesGoesOnAtThatRate(Double given, double trueRate, double wanted) {
    connectAt(given, Wire.ADS1298);
    long samples = (long) (40 * trueRate);
    stream(
        0,
        samples,
        n -> true,
        n ->
            Math.round((n / 16 * 16 + 15) * 1e6 / trueRate)
                + new SplittableRandom(n / 16).nextInt(15_000));

    List<SampleChunk> chunks = chunks();
    assertThat(sent.sessions())
        .extracting(session -> session.get(0).getRate())
        .containsExactly(512.0, wanted);
    assertThat(sent.sessions().get(0).stream().mapToInt(SampleChunk::getLength).sum() / trueRate)
        .isLessThan(10);
    assertThat(chunks.stream().mapToLong(SampleChunk::getLength).sum()).isEqualTo(samples);
    assertThat(Collected.buffer(sent.sessions().get(1)).window(0, (int) (30 * trueRate)))
        .isNotNull();
    assertThat(warnings).anyMatch(warning -> warning.contains("give --rate " + (int) wanted));
  }

  @Test
  void aRateThatWasConfirmedIsNotChangedByLaterLosses() {
    connectAt(null, Wire.ADS1298);
    stream(0, 60 * 512, n -> n < 20 * 512 || n % 43 > 0, n -> n * 1_000_000 / 512);
    end();

    assertThat(sent.sessions()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 20, 33, 50})
  void aFaultlessDaisyRunHasNoDamagedFrameWhereverItIsStopped(int bytesOfTheNextSample) {
    connectAt(null, Wire.DAISY);
    receiver.receive(Wire.cyton(0, new int[8]), 33, START, sessions);
    stream(0, 300, n -> true, n -> n * 8000);
    receiver.receive(
        Wire.DAISY.sample(300, new int[16]), bytesOfTheNextSample, START + 300 * 8000, sessions);
    end();

    assertThat(List.of(sessions.samples(), sessions.lost(), receiver.damaged()))
        .containsExactly(300L, 0L, 0L);
  }

  @Test
  void eachCytonChannelHasTheScaleOfItsOwnGain() {
    connect(Wire.CYTON, 24, 8, 24, 24, 24, 24, 24, 24);
    stream(1000, 1010, n -> true, n -> n * PERIOD);

    Window first = Collected.buffer(chunks()).window(0, 1);
    assertThat(first.microvolts(0)[0]).isCloseTo(22.35, within(0.005));
    assertThat(first.microvolts(1)[0]).isCloseTo(67.06, within(0.005));
  }

  @Test
  void aNewSessionLosesNoSample() {
    connect(Wire.CYTON);
    stream(0, 100, n -> true, n -> n * PERIOD);
    sessions.newSession("q");
    stream(100, 200, n -> true, n -> n * PERIOD);

    assertThat(chunks().stream().mapToInt(SampleChunk::getLength).sum()).isEqualTo(200);
    assertThat(sent.sessions())
        .extracting(
            session ->
                session.get(0).getParticipant()
                    + session.get(0).getFirstSample()
                    + session.get(session.size() - 1).getLast())
        .containsExactly("p0true", "q0true");
  }
}
