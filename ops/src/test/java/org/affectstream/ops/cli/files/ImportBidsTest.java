package org.affectstream.ops.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.export.RecordingExport;
import org.affectstream.core.recording.files.Recordings;
import org.affectstream.core.study.StudyTable;
import org.affectstream.ops.testing.Cli;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportBidsTest {
  private static final String EVENTS =
      """
      onset\tduration\ttrial_type\tvalue\tValence
      0\t2\tfixation\t1\tn/a
      2\t3\thappy\t11.0\tn/a
      5.5\tn/a\tanswer\t99\t8
      6\tn/a\tsad\t12\t2.5
      9\t0\tanswer\t99\t3
      """;

  @TempDir Path folder;
  private Path bids;
  private Path table;

  /** Two people, each with 10 s of rest and of films; the second one's events lie at the top. */
  @BeforeEach
  void writeDataset() throws IOException {
    bids = Files.createDirectory(folder.resolve("bids"));
    table = folder.resolve("study.csv");
    Files.writeString(bids.resolve("dataset_description.json"), "{}");
    Files.writeString(
        bids.resolve("participants.tsv"), "participant_id\tgroup\nsub-01\tyoung\nsub-02\told\n");
    Files.writeString(
        bids.resolve("task-films_events.tsv"), "onset\tduration\ttrial_type\n1\t4\tsad\n");
    Path signal =
        Files.writeString(
            folder.resolve("signal.csv"), "Cz [uV],trigger\n" + "1,0\n2,0\n".repeat(500));
    for (String person : List.of("sub-01", "sub-02", "derivatives/sub-01")) {
      Path eeg = Files.createDirectories(bids.resolve(person + "/eeg"));
      for (String task : List.of("rest", "films")) {
        RecordingExport.write(
            Recordings.source(signal, ReadOptions.NONE.withRate(100)),
            eeg.resolve(eeg.getParent().getFileName() + "_task-" + task + "_eeg.edf"),
            Feedback.NONE);
      }
    }
    Files.writeString(bids.resolve("sub-01/eeg/sub-01_task-films_events.tsv"), EVENTS);
  }

  @Test
  void withoutColumnsItListsThem() {
    assertThat(Cli.ok("import", "bids", bids).out())
        .containsIgnoringWhitespaces(
            "Recordings 4",
            "Participants 2",
            "trial_type 'answer' (2), 'sad' (2), 'fixation' (1), 'happy' (1)",
            "'11' (1)",
            "task 'films' (2), 'rest' (2)",
            "group 'old' (2)");
    assertThat(Cli.refusal("import", "bids", bids, "--out", table)).contains("--label");
    assertThat(table).doesNotExist();
  }

  @Test
  void eventsGiveLabelsBaselinesAndRatings() throws IOException {
    assertThat(
            imported(
                "--label",
                "trial_type",
                "--marker",
                "happy=happy",
                "--marker",
                "sad=sad",
                "--baseline",
                "fixation",
                "--rating",
                "valence",
                "--valence",
                "sad=-1"))
        .containsExactly(
            "01,baseline,0,2,,", "01,happy,2,5,,8", "01,sad,6,9,-1,2.5", "02,sad,1,5,-1,");
    assertThat(Files.readAllLines(table).get(0))
        .isEqualTo("file,participant,label,start,end,valence,valence_rating");
    assertThat(StudyTable.read(table, ReadOptions.NONE, "valence_rating", Feedback.NONE).classes())
        .containsExactly("2.5", "8");
    assertThat(
            imported(
                "--label",
                "value",
                "--where",
                "value=11",
                "--where",
                "value=12",
                "--from",
                "0.5",
                "--to",
                "1.5",
                "--baseline",
                "task=rest"))
        .containsExactly("01,11,2.5,3.5", "01,12,6.5,7.5", "01,baseline,,", "02,baseline,,");
    assertThat(imported("--rating", "valence", "--where", "trial_type=sad"))
        .containsExactly("01,rated,6,9,2.5");
  }

  @Test
  void aWholeRecordingCanBeATrial() throws IOException {
    assertThat(imported("--label", "group", "--where", "task=rest"))
        .containsExactly("01,young", "02,old");
    assertThat(imported("--label", "task", "--baseline", "rest"))
        .containsExactly("01,films", "01,baseline", "02,films", "02,baseline");
    assertThat(imported("--label", "group", "--where", "trial_type=sad"))
        .containsExactly("01,young,6,9", "02,old,1,5");
  }

  @Test
  void whatCannotBeImportedIsNamed() throws IOException {
    assertThat(Cli.refusal("import", "bids", bids, "--label", "mood", "--out", table))
        .contains("no column 'mood'", "'trial_type'");
    assertThat(
            Cli.refusal(
                "import", "bids", bids, "--label", "value", "--marker", "7=x", "--out", table))
        .contains("no event makes a trial");
    assertThat(Cli.refusal("import", "bids", bids.resolve("sub-01")))
        .contains("holds the sub- folders");
    assertThat(Cli.refusal("import", "deap", bids, "--label", "x", "--out", table))
        .contains("for BIDS");
    assertThat(Cli.refusal("inspect", bids)).contains("affect import bids");
    assertThat(table).doesNotExist();

    Path absent = bids.resolve("sub-02/eeg/sub-02_task-films_eeg.edf");
    Files.delete(absent);
    Files.createSymbolicLink(absent, Path.of("../../.git/annex/objects/x"));
    assertThat(Cli.ok("import", "bids", bids, "--label", "trial_type", "--out", table).err())
        .contains("1 of its 4 recordings are empty or not downloaded");
  }

  @Test
  void aStudyCanStillBeMadeOfTheFilesOwnMarkers() throws IOException {
    Path signal =
        Files.writeString(
            bids.resolve("sub-01/eeg/sub-01_task-films_eeg.csv"),
            "Cz,marker\n" + "1,\n".repeat(200) + "2,S7\n" + "3,\n".repeat(799));
    for (String code : List.of("S7", "happy")) {
      assertThat(
              Cli.ok("study", signal, "--rate", "100", "--marker", code + "=x", "--to", "1").out())
          .contains(",x,2,3,");
    }
  }

  /** The study's rows without their files. */
  private List<String> imported(String... flags) throws IOException {
    Cli.ok(
        Stream.concat(Stream.of("import", "bids", bids, "--out", table), Stream.of(flags))
            .toArray());
    return Files.readAllLines(table).stream().skip(1).map(row -> row.split(",", 2)[1]).toList();
  }
}
