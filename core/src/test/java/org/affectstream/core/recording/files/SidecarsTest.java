package org.affectstream.core.recording.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.ReadOptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files that BIDS keeps beside a recording. */
class SidecarsTest {
  @TempDir Path folder;
  private Path eeg;
  private Path recording;

  /** 10 s at 100 Hz, with markers of its own at 1, 3 and 7 s. */
  @BeforeEach
  void writeRecording() throws IOException {
    eeg = Files.createDirectories(folder.resolve("set/sub-01/ses-1/eeg"));
    Files.writeString(folder.resolve("set/dataset_description.json"), "{}");
    recording =
        Files.write(
            eeg.resolve("sub-01_ses-1_task-films_eeg.edf"),
            new EdfBytes(2)
                .signal("F3", "", 100, i -> 1)
                .signal("F4", "uV", 100, i -> 2)
                .signal("Fp1", "uV", 100, i -> 3)
                .annotations(r -> "+" + r + "||$" + (r == 0 ? "+1|S1|$+3|sad|$+7|note|$" : ""))
                .bytes(10));
  }

  @Test
  void anyEventsComeBackAtTheirSamples() throws IOException {
    Random random = new Random(9);
    for (int round = 0; round < 20; round++) {
      List<Annotation> events =
          random
              .ints(6, 0, 1000)
              .distinct()
              .mapToObj(
                  sample -> new Annotation(sample, random.nextInt(8) / 4.0, "a, b; " + sample))
              .toList();
      beside(
          "events.tsv",
          events.stream()
              .map(
                  event ->
                      event.text() + "\t" + event.sample() / 100.0 + "\t" + event.seconds() + "\n")
              .collect(Collectors.joining("", "\uFEFFtrial_type\tonset\tduration\n", "")));
      assertThat(Loaded.from(recording).summary().annotations())
          .filteredOn(marker -> marker.text().startsWith("a,"))
          .containsExactlyInAnyOrderElementsOf(events);
    }
  }

  @Test
  void theTableStandsInForTheMarkersThatItRepeatsOrMoves() throws IOException {
    beside(
        "events.tsv",
        "onset\tduration\ttrial_type\tvalue\n1.01\tn/a\tn/a\t11.0\n3.5\t2\tsad\t12\nn/a\t0\tlost\t13\n");
    Loaded read = Loaded.from(recording);
    assertThat(read.markers()).containsExactly("101 11", "350 sad", "700 note");
    assertThat(read.warnings()).contains("events.tsv, line 4", "'n/a'", "left out");
  }

  @Test
  void onsetsThatCannotBeSecondsLeaveTheFilesOwnMarkers() throws IOException {
    Path table = eeg.resolve("sub-01_ses-1_task-FILMS_events.tsv");
    Files.writeString(table, "onset\ttrial_type\n5\tstart\n3000\tsad\n7000\tnote\n");
    assertThat(Loaded.from(recording).markers()).containsExactly("100 S1", "300 sad", "700 note");
    assertThat(Loaded.from(recording).warnings())
        .contains("from 5 to 7000", "lasts 10 s", "cannot be seconds");
    Files.writeString(table, "onset\ttrial_type\n5\tstart\n90\tend\n");
    assertThat(Loaded.from(recording).markers()).contains("500 start").hasSize(4);
    assertThat(Loaded.from(recording).warnings()).contains("1 events after its end");
  }

  @Test
  void eventsKeepTheirSamplesAfterABreak() throws IOException {
    Path set =
        Files.write(
            eeg.resolve("sub-01_ses-1_task-films_eeg.set"),
            new SetBytes(Made.of(1, 120), "")
                .number("srate", 100)
                .number("trials", 3)
                .number("pnts", 40)
                .bytes(true, false));
    beside("events.tsv", "onset\tduration\tvalue\n0.8\t0\tthird\n");
    assertThat(Loaded.from(set).markers()).contains("82 third");
  }

  @Test
  void theListOfChannelsGivesTypesUnitsAndFaults() throws IOException {
    beside(
        "channels.tsv",
        "name\ttype\tunits\tstatus\nF3\tEEG\tmV\tgood\nF4\teeg\tV\tbad\nFp1\tVEOG\tuV\tbad\n");
    Loaded read = Loaded.from(recording);
    assertThat(read.names()).containsExactly("F3", "F4");
    assertThat(read.microvolts(0)).containsOnly(1000);
    assertThat(read.microvolts(1)).containsOnly(2);
    assertThat(read.warnings())
        .endsWith("marked as bad, but read: 'F4'; --channels can leave them out");

    Files.write(
        recording,
        new EdfBytes(2)
            .signal("EEG 1", "uV", 100, i -> 1)
            .signal("EEG 2", "uV", 100, i -> 2)
            .signal("EEG 3", "uV", 100, i -> 3)
            .bytes(1));
    assertThat(Loaded.from(recording).names()).containsExactly("F3", "F4");
  }

  @Test
  void descriptionsAreInheritedFromWithinTheDatasetOnly() throws IOException {
    Files.writeString(folder.resolve("task-films_events.tsv"), "onset\n2\n");
    Files.writeString(folder.resolve("set/task-rest_events.tsv"), "onset\n2\n");
    Files.writeString(
        folder.resolve("set/task-films_eeg.json"),
        "{\"PowerLineFrequency\": 60, \"SamplingFrequency\": 100}");
    beside("eeg.json", "{\"SamplingFrequency\": 128}");
    Files.createSymbolicLink(
        eeg.resolve("sub-01_ses-1_task-films_events.tsv"), folder.resolve("task-films_events.tsv"));
    Loaded read = Loaded.from(recording);
    assertThat(read.layout().mains()).isEqualTo(60);
    assertThat(read.markers()).hasSize(3);
    assertThat(read.warnings()).contains("its eeg.json says 128", "leads out of the dataset");
    assertThat(Loaded.from(recording, ReadOptions.NONE.withMains(50)).layout().mains())
        .isEqualTo(50);
  }

  @Test
  void aDamagedFileIsNamedAndTheRecordingStillOpens() throws IOException {
    beside("eeg.json", "{\n\"Name\": Jane}");
    beside("events.tsv", "start\tlabel\n1\tx\n");
    Loaded read = Loaded.from(recording);
    assertThat(read.markers()).hasSize(3);
    assertThat(read.warnings())
        .contains("eeg.json, line 2: is not JSON", "events.tsv: has no column 'onset'")
        .doesNotContain("Jane");
  }

  private void beside(String ending, String text) throws IOException {
    Files.writeString(eeg.resolve("sub-01_ses-1_task-films_" + ending), text);
  }
}
