package org.affectstream.ops.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.StudyTable;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyCommandTest {
  @TempDir Path folder;

  @Test
  void givesTheSameTrialsAsTheRecordingsOwnStudy() {
    Path known = Checkout.recording("eegmmidb/study.csv");
    Path table = folder.resolve("made.csv");
    Cli.ok(
        "study",
        known.resolveSibling("S001R06.edf"),
        known.resolveSibling("S001R10.edf"),
        known.resolveSibling("S001R14.edf"),
        "--marker",
        "T1=hands",
        "--marker",
        "T2=feet",
        "--from",
        0.5,
        "--to",
        3.5,
        "--participant-pattern",
        "(S\\d+)R",
        "--out",
        table);
    Study made = read(table);
    assertThat(made.participants()).containsExactly("S001");
    assertThat(spans(made)).hasSize(45).isEqualTo(spans(read(known)));
  }

  @Test
  void keepsTheFlagsAndEndsATrialAtTheNextMarker() throws IOException {
    Path table = folder.resolve("made.csv");
    Cli run =
        Cli.ok(
            "study",
            recording(),
            "--rate",
            100,
            "--unit",
            "mV",
            "--marker",
            "1=calm",
            "--marker",
            "a=b==tense",
            "--valence",
            "calm=1",
            "--out",
            table);
    assertThat(run.err()).contains("no trial has the marker 'a=b='");
    assertThat(table)
        .hasContent(
            "file,participant,label,start,end,valence,rate,unit\np7.csv,p7,calm,1,2.5,1,100,mV\np7.csv,p7,calm,4,5,1,100,mV");
  }

  @Test
  void leavesOutTrialsPastTheEndAndNamesTheMarkersThatThereAre() throws IOException {
    Cli run = Cli.ok("study", recording(), "--rate", 100, "--marker", "1=calm", "--to", 2);
    assertThat(run.out().lines()).hasSize(2);
    assertThat(run.err()).contains("the marker at 4 s", "left out");
    assertThat(Cli.refusal("study", recording(), "--rate", 100, "--marker", "9=calm"))
        .contains("none of the markers '9'", "its markers are '1', '2'");
    assertThat(Cli.refusal("study", recording(), "--marker", "1=calm", "--from", 2, "--to", 1))
        .contains("--from", "--to");
    assertThat(
            Cli.refusal(
                "study", recording(), "--rate", 100, "--marker", "1=calm", "--out", recording()))
        .contains("is one of the recordings");
  }

  private Path recording() throws IOException {
    Map<Integer, Integer> markers = Map.of(100, 1, 250, 2, 400, 1);
    String rows =
        IntStream.range(0, 500)
            .mapToObj(i -> i % 7 + ".5," + markers.getOrDefault(i, 0) + "\n")
            .collect(Collectors.joining());
    return Files.writeString(folder.resolve("p7.csv"), "Cz,Marker\n" + rows);
  }

  private static Study read(Path table) {
    return StudyTable.read(table, ReadOptions.NONE, StudyTable.LABEL, Feedback.NONE);
  }

  private static List<String> spans(Study study) {
    return study.trials().stream()
        .map(
            trial ->
                String.format(
                    Locale.ROOT,
                    "%s %s %.2f %.2f",
                    Path.of(trial.source().name()).getFileName(),
                    trial.label(),
                    trial.start(),
                    trial.end()))
        .toList();
  }
}
