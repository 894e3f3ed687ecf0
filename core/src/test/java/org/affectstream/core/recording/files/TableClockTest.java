package org.affectstream.core.recording.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.affectstream.core.recording.Gap;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.recording.text.NumberText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Gaps are found from time stamps and counters, and not where those merely jitter. */
class TableClockTest {
  private static final ReadOptions TOLD = ReadOptions.NONE.withRate(250).withUnit(Unit.MICROVOLT);

  @TempDir Path folder;

  @Test
  void stampsThatComeInBurstsAreNoGap() throws IOException {
    Loaded read =
        Loaded.from(
            table(5000, i -> i, i -> (i / 125 + 1) * 0.5),
            ReadOptions.NONE.withUnit(Unit.MICROVOLT));
    assertThat(read.layout().rate()).isEqualTo(250);
    assertThat(read.summary().samples()).isEqualTo(5000);
    assertThat(read.summary().gaps()).isEmpty();
    assertThat(read.warnings()).isEmpty();
  }

  @Test
  void aStallThatCatchesUpIsNoGap() throws IOException {
    assertThat(
            Loaded.from(table(5000, i -> i, i -> (i >= 2000 && i < 2250 ? 2250 : i) / 250.0), TOLD)
                .summary()
                .gaps())
        .isEmpty();
  }

  @Test
  void aLossOfWholeCounterTurnsIsFoundFromTheClock() throws IOException {
    Random jitter = new Random(3);
    for (int lost : new int[] {1, 256, 258}) {
      IntUnaryOperator number = i -> i < 2000 ? i : i + lost;
      Loaded read =
          Loaded.from(
              table(
                  5000,
                  number,
                  i -> (number.applyAsInt(i) / 10 + 1) * 0.04 + 0.003 * jitter.nextDouble()),
              TOLD);
      assertThat(read.summary().gaps()).containsExactly(new Gap(2000, lost));
      assertThat(read.warnings()).contains("line 2002", "--ignore-clock");
    }
  }

  @Test
  void aBurstOfStampsIsNoGapWhileTheCounterIsUnbroken() throws IOException {
    // Bursts of 0.48 s, the last of which is cut short; and one stall that never catches up.
    Loaded cut = Loaded.from(table(4830, i -> i, i -> (i / 120 + 1) * 0.48), TOLD);
    assertThat(cut.summary().gaps()).isEmpty();
    assertThat(cut.warnings()).isEmpty();
    Loaded late =
        Loaded.from(table(5000, i -> i, i -> (i / 10 + 1) * 0.04 + (i < 2000 ? 0 : 0.48)), TOLD);
    assertThat(late.summary().gaps()).isEmpty();
    assertThat(late.warnings()).contains("line 2002", "0.48 s", "no sample is lost");
  }

  @Test
  void burstsWithStampsOfTheirOwnGiveTheRateAndNoGapWithoutACounter() throws IOException {
    // A serial port's buffer empties every 0.48 s, and its 120 samples are stamped within 24 ms.
    Loaded read =
        Loaded.from(
            table(
                2105,
                i -> 0,
                i -> Math.floorDiv(i, 120) * 0.48 + Math.floorDiv(i % 120, 5) * 0.001),
            ReadOptions.NONE.withUnit(Unit.MICROVOLT));
    assertThat(read.layout().rate()).isEqualTo(250);
    assertThat(read.summary().gaps()).isEmpty();
    assertThat(read.warnings()).isEmpty();
  }

  @Test
  void aTimeColumnShowsItsGapInAnyUnitAndUnderAnyName() throws IOException {
    for (String name : List.of("timestamps", "Time", "unix_ts", "Host clock", "")) {
      for (long perSecond = 1; perSecond <= 1_000_000_000; perSecond *= 1000) {
        for (long origin : name.isEmpty() ? List.of(1_601_067_925L) : List.of(0L, 1_601_067_925L)) {
          StringBuilder text = new StringBuilder(name.isEmpty() ? "" : name + ",Cz\n");
          for (int i = 0; i < 300; i++) {
            long millis = 1000 * origin + 4L * (i < 200 ? i : i + 50_000);
            text.append(
                    BigDecimal.valueOf(millis, 3)
                        .multiply(BigDecimal.valueOf(perSecond))
                        .toPlainString())
                .append(",1.5\n");
          }
          Loaded read = Loaded.from(Files.writeString(folder.resolve("t.csv"), text));
          String as = name + " in 1/" + perSecond + " s from " + origin;
          assertThat(read.layout().rate()).as(as).isEqualTo(250);
          assertThat(read.summary().gaps()).as(as).containsExactly(new Gap(200, 50_000));
          assertThat(read.summary().info().start())
              .as(as)
              .isEqualTo(origin == 0 ? null : Instant.ofEpochSecond(origin));
        }
      }
    }
  }

  @Test
  void aJumpIsSeenPastAMissingStampAndAnUnreadableColumnIsNamed() throws IOException {
    Path holed = table(600, i -> i, i -> i == 300 ? Double.NaN : i / 250.0 + (i > 300 ? 8.192 : 0));
    assertThat(Loaded.from(holed, TOLD).summary().gaps()).containsExactly(new Gap(301, 2048));
    assertThat(
            Loaded.from(
                    Files.writeString(
                        folder.resolve("t.csv"), "time,Cz\n" + "noon,1\n".repeat(300)),
                    TOLD)
                .warnings())
        .contains("gaps cannot be seen");
  }

  @Test
  void aLeapIsReportedAndNotFilled() throws IOException {
    Path file = table(2000, i -> i, i -> i / 250.0 + (i < 1000 ? 0 : 200_000));
    Loaded read = Loaded.from(file, TOLD);
    assertThat(read.summary().samples()).isEqualTo(2000);
    assertThat(read.summary().gaps()).containsExactly(new Gap(1000, 50_000_000));
    assertThat(read.warnings()).contains("line 1002", "200000 s");
    assertThat(Loaded.from(file, TOLD.ignoringClock()).summary().gaps()).isEmpty();
  }

  @Test
  void aStepBackOrAnotherRateIsReported() throws IOException {
    Loaded back = Loaded.from(table(2000, i -> i, i -> i / 250.0 + (i < 1000 ? 3600 : 0)), TOLD);
    assertThat(back.summary().gaps()).isEmpty();
    assertThat(back.warnings()).contains("line 1002", "steps back by 3600 s");
    assertThat(Loaded.from(table(2000, i -> i, i -> i / 256.0), TOLD).warnings())
        .contains("250 Hz", "256 Hz");
  }

  @Test
  void anyDroppedRowsComeBackAsGapsAtAnyRate() throws IOException {
    Random random = new Random(11);
    for (int rate : new int[] {128, 173, 250, 256, 512, 1000}) {
      Gap gap =
          new Gap(100 + random.nextInt(1500), 1 + random.nextInt(random.nextBoolean() ? 3 : 2000));
      String rows =
          IntStream.range(0, 2000)
              .mapToObj(
                  i ->
                      String.format(
                          Locale.ROOT,
                          "%.4f,1\n",
                          (i < gap.sample() ? i : i + gap.length()) / (double) rate))
              .collect(Collectors.joining());
      Loaded read = Loaded.from(Files.writeString(folder.resolve("t.csv"), "time,Cz\n" + rows));
      assertThat(read.layout().rate()).isEqualTo(rate);
      assertThat(read.summary().gaps()).containsExactly(gap);
    }
  }

  private Path table(int rows, IntUnaryOperator number, IntToDoubleFunction seconds)
      throws IOException {
    StringBuilder text = new StringBuilder("counter,timestamp,Cz\n");
    for (int i = 0; i < rows; i++) {
      text.append(number.applyAsInt(i) % 256)
          .append(',')
          .append(NumberText.plain(1.7e9 + seconds.applyAsDouble(i), 4))
          .append(",1\n");
    }
    return Files.writeString(folder.resolve("table.csv"), text);
  }
}
