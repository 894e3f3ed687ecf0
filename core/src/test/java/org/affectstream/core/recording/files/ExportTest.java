package org.affectstream.core.recording.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.TimeZone;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Gap;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.export.BidsExport;
import org.affectstream.core.recording.export.BidsSession;
import org.affectstream.core.recording.export.RecordingExport;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.core.testing.PythonScript;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportTest {
  private static final Instant START = Instant.parse("2024-03-21T19:05:00.25Z");
  private static final List<Channel> ADS1298 =
      Site.listOf("Fp1", "Fp2").stream()
          .map(
              site ->
                  new Channel(site.name(), site, 2.4e6 / 6 / 8_388_607, 0, -8_388_608, 8_388_607))
          .toList();

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @Test
  void anyRecordingComesBackWithItsSamplesGapsAndMarkers() {
    Random random = new Random(2);
    for (int round = 0; round < 30; round++) {
      double rate = List.of(128.0, 250.0, 487.5, 512.0, 1000.0).get(round % 5);
      Gap gap =
          new Gap(
              300 + random.nextInt(900), round % 4 == 0 ? 50_000_000 : 1 + random.nextInt(3000));
      RecordingSource source = made(rate, START, gap, 300 + random.nextInt(900));
      Loaded before = Loaded.from(source);
      String format = List.of("bdf", "edf", "csv").get(round % 3);
      Loaded after = Loaded.from(exported(source, format));
      assertThat(after.layout().rate()).as(format).isEqualTo(rate);
      assertThat(after.summary().gaps()).as(format + " at " + rate).containsExactly(gap);
      assertThat(after.markers()).isEqualTo(before.markers());
      assertThat(after.summary().info().simulated()).isTrue();
      double step = format.equals("csv") ? 0 : Math.abs(after.layout().channels().get(1).scale());
      assertThat(after.microvolts(1)).containsExactly(before.microvolts(1), within(0.5001 * step));
    }
  }

  @Test
  void lostPrecisionIsReportedAndKeptPrecisionIsNot() {
    RecordingSource source = made(500, START, new Gap(500, 0), 500);
    Loaded bdf = Loaded.from(exported(source, "bdf"));
    assertThat(bdf.layout().channels().get(0).maximum()).isEqualTo(8_388_607);
    assertThat(warnings).isEmpty();
    exported(source, "edf");
    assertThat(warnings).singleElement().asString().contains("16 bits", "rounded by up to");
  }

  @Test
  void timesAndNumbersDoNotDependOnZoneOrLocale() throws IOException {
    TimeZone zone = TimeZone.getDefault();
    Locale locale = Locale.getDefault();
    RecordingSource source = made(250, START, new Gap(500, 10), 500);
    byte[] table = Files.readAllBytes(exported(source, "csv"));
    byte[] bdf = Files.readAllBytes(exported(source, "bdf"));
    try {
      Locale.setDefault(Locale.GERMANY);
      for (String time : List.of("19:05", "12:05", "00:05")) {
        Instant start = Instant.parse("2024-03-31T" + time + ":00.5Z");
        TimeZone.setDefault(TimeZone.getTimeZone("Pacific/Auckland"));
        Path file = exported(made(250, start, new Gap(500, 0), 500), "edf");
        TimeZone.setDefault(TimeZone.getTimeZone("America/Denver"));
        assertThat(Loaded.from(file).summary().info().start()).isEqualTo(start);
      }
      assertThat(exported(source, "csv")).hasBinaryContent(table);
      assertThat(exported(source, "bdf")).hasBinaryContent(bdf);
      assertThat(Loaded.from(folder.resolve("out.csv")).microvolts(0))
          .containsExactly(Loaded.from(source).microvolts(0));
    } finally {
      TimeZone.setDefault(zone);
      Locale.setDefault(locale);
    }
  }

  @Test
  void noCellRunsAsAFormula() throws IOException {
    assertThat(Files.readString(exported(made(250, START, new Gap(500, 0), 500), "csv")))
        .contains(",\"'=SUM(1,2)\",true");
  }

  @Test
  void mneReadsTheSameSamplesAndMarkers() throws Exception {
    RecordingSource source = made(512, START, new Gap(700, 1000), 777);
    PythonScript.run(
        "core/src/test/python/check_export.py",
        "mne, pandas",
        exported(source, "csv"),
        exported(source, "bdf"),
        exported(source, "edf"));
  }

  @Test
  void bidsKeepsOddIdsApartAndInsideItsFolder() throws IOException {
    Path bids = folder.resolve("bids");
    RecordingSource source = made(250, START, new Gap(500, 20), 500);
    Path plain = added(bids, "p1", "a", source);
    Path odd = added(bids, "../p 1", "a", source);
    assertThat(plain)
        .isEqualTo(bids.resolve("sub-p1/ses-01/eeg/sub-p1_ses-01_task-affect_eeg.bdf"));
    assertThat(odd).startsWith(bids).isNotEqualTo(plain);
    assertThat(Files.readAllLines(bids.resolve("participants.tsv"))).hasSize(3);
    assertThat(plain.resolveSibling("sub-p1_ses-01_task-affect_events.tsv"))
        .content()
        .contains("0.4\t1.5\t100\tgrößer", "'=SUM");
    assertThat(plain.resolveSibling("sub-p1_ses-01_task-affect_eeg.json"))
        .content()
        .contains("Simulated");
    assertThatThrownBy(() -> added(folder, "p1", "a", source))
        .hasMessageContaining("neither empty nor a BIDS folder");
  }

  @Test
  void bidsNumbersSessionsOnceAndKeepsTheLabelsOfAnOlderDataset() throws IOException {
    Path bids = folder.resolve("bids");
    RecordingSource source = made(250, START, new Gap(500, 0), 500);
    assertThat(
            Stream.of("3f2a-x", "9c41", "3f2a-x")
                .map(id -> added(bids, "p1", id, source).getFileName().toString()))
        .containsExactly(
            "sub-p1_ses-01_task-affect_eeg.bdf",
            "sub-p1_ses-02_task-affect_eeg.bdf",
            "sub-p1_ses-01_task-affect_eeg.bdf");
    assertThat(Files.readAllLines(bids.resolve("sub-p1/sub-p1_sessions.tsv")))
        .hasSize(3)
        .endsWith("ses-02\t9c41\tp1");
    assertThatThrownBy(
            () ->
                new BidsExport(bids, "other", "")
                    .add(
                        new BidsSession("p1", "9c41", source, List.of(), List.of()), Feedback.NONE))
        .hasMessageContaining("under another task");

    Path older = Files.createDirectory(folder.resolve("older"));
    Files.writeString(older.resolve("dataset_description.json"), "{}");
    Files.writeString(older.resolve("participants.tsv"), "participant_id\tage\nsub-p0\t31\n");
    assertThat(added(older, "p1", "9c41", source))
        .hasFileName("sub-p1_ses-9c41_task-affect_eeg.bdf");
    assertThat(older.resolve("participants.tsv"))
        .hasContent("participant_id\tage\nsub-p0\t31\nsub-p1\tn/a\n");
  }

  @Test
  void aRecordingComesBackFromBidsWithEachMarkerOnce() {
    for (long missing : new long[] {0, 77, 50_000_000}) {
      RecordingSource source = made(250, START, new Gap(600, missing), 500);
      Loaded before = Loaded.from(source);
      Loaded after = Loaded.from(added(folder.resolve("bids"), "p1", "s" + missing, source));
      assertThat(after.summary().annotations()).isEqualTo(before.summary().annotations());
      assertThat(after.summary().gaps()).isEqualTo(before.summary().gaps());
      assertThat(after.microvolts(1)).containsExactly(before.microvolts(1), within(0.024));
      assertThat(after.summary().info().start()).isEqualTo(START);
      assertThat(after.warnings()).isEmpty();
    }
  }

  @Test
  void aChannelThatIsMostlyUnusableIsBadInBids() {
    double[] values = new Random(1).doubles(3000).toArray();
    Arrays.fill(values, 1000, 1250, 7);
    Arrays.fill(values, 2250, 3000, 7);
    Path signal = added(folder.resolve("bids"), "p1", "a", floats(3, values));
    assertThat(signal.resolveSibling("sub-p1_ses-01_task-affect_channels.tsv"))
        .content()
        .contains(
            "Ch0\tEEG\tuV\tgood\tn/a\n",
            "Ch1\tEEG\tuV\tgood\tflat in 1 of 4 s",
            "Ch2\tEEG\tuV\tbad\tflat in 3 of 4 s");
    assertThat(Loaded.from(signal).warnings()).contains("marked as bad, but read: 'Ch2'");
  }

  @Test
  void roundingBelowTheSignalsOwnStepIsNotReported() {
    Random random = new Random(4);
    exported(floats(1, random.doubles(5000, -200, 200).toArray()), "bdf");
    double[] stepped =
        IntStream.range(0, 5000)
            .mapToDouble(i -> 0.5 * Math.rint(4000 * Math.sin(i / 300.0)))
            .toArray();
    exported(floats(1, stepped), "edf");
    assertThat(warnings).isEmpty();
    exported(floats(1, random.doubles(5000, -2000, 2000).toArray()), "edf");
    assertThat(warnings).singleElement().asString().contains("rounded by up to 0.031 uV");
  }

  private static Path added(Path bids, String participant, String session, RecordingSource source) {
    return new BidsExport(bids, BidsExport.DEFAULT_TASK, "")
        .add(new BidsSession(participant, session, source, List.of(), List.of()), Feedback.NONE);
  }

  private static RecordingSource floats(int channels, double[] values) {
    Layout layout =
        new Layout(
            250,
            IntStream.range(0, channels)
                .mapToObj(c -> Channel.unlimited("Ch" + c, null, 1))
                .toList());
    return new Held(
        new RecordingInfo("made up", layout, START, true),
        List.of(SampleBlock.ofValues(0, 0, values.length / channels, values)),
        List.of());
  }

  private Path exported(RecordingSource source, String extension) {
    Path file = folder.resolve("out." + extension);
    RecordingExport.write(source, file, warnings::add);
    return file;
  }

  /**
   * Noise of 21 bits before the gap and for so many samples after it, with a marker on each side.
   */
  private static RecordingSource made(double rate, Instant start, Gap gap, int after) {
    Random random = new Random(after);
    int before = (int) gap.sample();
    return new Held(
        new RecordingInfo("made up", new Layout(rate, ADS1298), start, true),
        List.of(
            SampleBlock.ofCounts(
                0, 0, before, random.ints(2L * before, -1 << 20, 1 << 20).toArray()),
            SampleBlock.ofCounts(
                gap.end(), 0, after, random.ints(2L * after, -1 << 20, 1 << 20).toArray())),
        List.of(new Annotation(100, 1.5, "größer"), new Annotation(gap.end() + 7, 0, "=SUM(1,2)")));
  }

  private record Held(RecordingInfo info, List<SampleBlock> blocks, List<Annotation> markers)
      implements RecordingSource {
    @Override
    public String name() {
      return "made up";
    }

    @Override
    public Recording open(Feedback feedback) {
      Deque<SampleBlock> left = new ArrayDeque<>(blocks);
      return new Recording() {
        @Override
        public RecordingInfo info() {
          return info;
        }

        @Override
        public @Nullable SampleBlock next() {
          return left.poll();
        }

        @Override
        public List<Annotation> annotations() {
          return markers;
        }

        @Override
        public void close() {}
      };
    }
  }
}
