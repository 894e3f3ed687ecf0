package org.affectstream.producer.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.affectstream.core.signal.SampleBlock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The oddities that LSL's users report, on a clock that the test owns. Times are seconds here. */
class StampedSignalTest {
  private static final long OFFSET = 1_800_000_000_000_000L;
  private static final double BOOT = 5000;

  private final List<String> warnings = new ArrayList<>();

  /** A sender. Sample n holds n, and is taken n / rate seconds after {@link #BOOT}. */
  private final class Sender {
    double stated = 256;
    double rate = 256;
    double seconds = 60;
    int clump = 1;
    double jitter;
    long seed;
    boolean ignoreClock;
    LongPredicate lost = n -> false;

    /** From a sample's true time, and the time at which it is pushed, to its stamp. */
    DoubleBinaryOperator stamp = (taken, pushed) -> taken;

    DoubleUnaryOperator arrival = pushed -> pushed + 0.002;
    double measuredRate;

    /** Clumps are stamped as they are pushed, with one stamp for all their samples. */
    Sender clumped(int samples, double mostDelay) {
      clump = samples;
      jitter = mostDelay;
      stamp = (taken, pushed) -> pushed;
      return this;
    }

    List<SampleBlock> play() {
      StampedSignal signal = new StampedSignal(stated, null, ignoreClock, warnings::add);
      SplittableRandom random = new SplittableRandom(seed);
      List<SampleBlock> blocks = new ArrayList<>();
      double pushed = 0;
      for (long first = 0; first < seconds * rate; first += clump) {
        pushed = Math.max(pushed, (first + clump - 1) / rate + random.nextDouble() * jitter);
        List<Stamped> samples = new ArrayList<>();
        for (long n = first; n < first + clump; n++) {
          if (!lost.test(n)) {
            samples.add(
                new Stamped(
                    new double[] {(double) n},
                    (BOOT + stamp.applyAsDouble(n / rate, pushed)) * 1e6,
                    (BOOT + arrival.applyAsDouble(pushed)) * 1e6));
          }
        }
        blocks.addAll(signal.add(samples, OFFSET));
      }
      blocks.addAll(signal.settle(OFFSET));
      measuredRate = signal.rate();
      long sent =
          LongStream.range(0, (long) Math.ceil(seconds * rate / clump) * clump)
              .filter(lost.negate())
              .count();
      assertThat(blocks.stream().mapToLong(SampleBlock::length).sum()).isEqualTo(sent);
      return blocks;
    }

    /** Checks that the gaps lie exactly where samples were lost, and that all times are right. */
    void check(double timeTolerance, int gapTolerance) {
      SampleBlock before = null;
      for (SampleBlock block : play()) {
        double first = block.values()[0];
        String where = "seed " + seed + ", sample " + first;
        assertThat(block.values()[block.length() - 1] - first)
            .as(where)
            .isEqualTo(block.length() - 1);
        assertThat((block.time() - OFFSET) / 1e6 - BOOT)
            .as(where)
            .isCloseTo(first / rate, within(timeTolerance));
        if (before != null) {
          long missing = (long) (first - before.values()[before.length() - 1]) - 1;
          assertThat(block.firstSample() - before.endSample())
              .as(where)
              .isCloseTo(missing, within(missing == 0 ? 0L : gapTolerance));
          assertThat(block.time()).isGreaterThan(before.time());
        }
        before = block;
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"5, 0", "12, 0", "5, 0.02", "12, 0.03", "1, 0.01", "128, 0.005"})
  void stampsInClumpsMakeNoGap(int clump, double jitter) {
    for (int seed = 0; seed < 10; seed++) {
      Sender sender = new Sender().clumped(clump, jitter);
      sender.seed = seed;
      sender.check(0.001 + jitter * 0.75, 0);
      assertThat(sender.measuredRate).isEqualTo(256);
    }
    assertThat(warnings).isEmpty();
  }

  @Test
  void chunksThatAreDatedBackFromTheirPushMakeNoGap() {
    for (int seed = 0; seed < 10; seed++) {
      Sender sender = new Sender().clumped(32, 0.02);
      sender.seed = seed;
      sender.stamp = (taken, pushed) -> pushed - (31 - Math.round(taken * 256) % 32) / 256.0;
      sender.check(0.015, 0);
    }
  }

  @ParameterizedTest
  @CsvSource({"100, 1", "5000, 1", "5000, 12", "5000, 256", "5000, 5000"})
  void withComputedStampsEveryLossIsAGapOfItsSize(int at, int count) {
    Sender sender = new Sender();
    sender.lost = n -> (n >= at && n < at + count) || n == at + count + 50;
    sender.check(0.0001, 0);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"5, 0, 1", "12, 0, 1", "12, 0.01, 1", "12, 0.03, 3", "12, 0.03, 50"})
  void aLossAmongClumpsIsAGap(int clump, double jitter, int clumpsLost) {
    for (int seed = 0; seed < 10; seed++) {
      Sender sender = new Sender().clumped(clump, jitter);
      sender.seed = seed;
      sender.lost = n -> n >= 6000 && n < 6000 + clump * clumpsLost;
      sender.check(0.001 + jitter * 0.75, 2);
    }
  }

  @ParameterizedTest
  @CsvSource({"200000, 1", "-200000, 1", "-1, 1", "3, 1", "200000, 12", "-0.5, 12"})
  void stampsThatJumpAreFollowedNowhere(double jump, int clump) {
    Sender sender = new Sender().clumped(clump, 0);
    sender.stamp = (taken, pushed) -> pushed + (pushed > 20 ? jump : 0);
    sender.check(0.001, 0);
    assertThat(warnings).singleElement().asString().contains(jump > 0 ? "jump ahead" : "jump back");
  }

  @ParameterizedTest
  @CsvSource({"0.1, 1e9", "0.1, -1e9", "0, -4000", "20, 0.5", "20, -0.5", "20, NaN", "20, 1e300"})
  void oneWildStampChangesNothing(double at, double error) {
    Sender sender = new Sender();
    sender.stamp = (taken, pushed) -> taken + (Math.abs(taken - at) < 0.5 / 256 ? error : 0);
    sender.check(0.003, 0);
  }

  @Test
  void aLossDuringWhichTheClockRestartsIsAGapOfTheTimeAway() {
    Sender sender = new Sender();
    sender.lost = n -> n >= 5120 && n < 6400;
    sender.stamp = (taken, pushed) -> taken - (taken > 22 ? BOOT : 0);
    sender.check(0.001, 0);
  }

  @ParameterizedTest
  @CsvSource({
    "1800000000, 0.0001, Unix time",
    "-5000, 0.003, off LSL's clock",
    "1800000030, 0.003, off LSL's clock"
  })
  void stampsOnAnotherClockGetTheRightTimes(double error, double tolerance, String warning) {
    Sender sender = new Sender();
    sender.stamp = (taken, pushed) -> taken + error;
    sender.lost = n -> n == 7000;
    sender.check(tolerance, 0);
    assertThat(warnings).singleElement().asString().contains(warning);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1000})
  void stampsThatStandStillOrCountMillisecondsGiveWayToArrival(double pace) {
    Sender sender = new Sender();
    sender.stamp = (taken, pushed) -> taken * pace;
    sender.check(0.003, 0);
    assertThat(warnings).singleElement().asString().contains("timed by their arrival");
  }

  @ParameterizedTest
  @CsvSource({
    "256.256, 1800, 256",
    "253, 120, 256",
    "250, 120, 250",
    "220, 120, 220",
    "128, 60, 128",
    "512, 60, 512"
  })
  void aTrueRateOffTheStatedOneMakesNoGapAndNoDrift(double rate, double seconds, double sentAs) {
    for (Sender sender : List.of(new Sender(), new Sender().clumped(12, 0.01))) {
      sender.rate = rate;
      sender.seconds = seconds;
      sender.check(0.001 + sender.jitter, 0);
      assertThat(sender.measuredRate).isEqualTo(sentAs);
    }
  }

  @Test
  void aStallAtTheSenderOrOnTheNetworkIsNoGap() {
    Sender late = new Sender();
    late.arrival = pushed -> pushed > 20 && pushed < 21.9 ? 21.9 : pushed;
    late.check(0.0001, 0);
    Sender stalled = new Sender();
    stalled.stamp =
        (taken, pushed) ->
            taken > 20 && taken < 29 ? Math.max(23 + (taken - 20) * 2 / 3, taken) : taken;
    stalled.arrival = pushed -> stalled.stamp.applyAsDouble(pushed, pushed);
    stalled.check(0.005, 0);
    assertThat(warnings).isEmpty();
  }

  @Test
  void aRecordingThatIsPlayedAheadOfTimeKeepsItsStampsAndGaps() {
    Sender sender = new Sender();
    sender.arrival = pushed -> pushed / 20;
    sender.lost = n -> n >= 6000 && n < 6512;
    sender.check(0.0001, 0);
  }

  @Test
  void ignoringTheClockLeavesNoGap() {
    Sender sender = new Sender();
    sender.ignoreClock = true;
    sender.lost = n -> n >= 6000 && n < 6512;
    List<SampleBlock> blocks = sender.play();

    SampleBlock last = blocks.get(blocks.size() - 1);
    assertThat(last.endSample()).isEqualTo(60 * 256 - 512);
    assertThat((last.time() - OFFSET) / 1e6 - BOOT)
        .isCloseTo(last.values()[0] / 256, within(0.003));
  }

  @Test
  void noStampsHoweverWildLoseASampleOrTheOrder() {
    for (int seed = 0; seed < 40; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      double size = Math.pow(10, seed % 10 - 3);
      double share = seed < 20 ? 0.01 : 1;
      double[] error = {0};
      Sender sender = new Sender();
      sender.seconds = 20;
      sender.stamp =
          (taken, pushed) ->
              taken + (error[0] += random.nextDouble() < share ? random.nextGaussian() * size : 0);
      List<SampleBlock> blocks = sender.play();

      assertThat(blocks).extracting(block -> block.values()[0]).isSorted();
      assertThat(blocks).extracting(SampleBlock::firstSample).isSorted();
      assertThat(blocks).extracting(SampleBlock::time).isSorted();
    }
  }
}
