package org.affectstream.ops.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Small files, among the optional recordings, that stand for faults seen in users' own. */
class FaultyFilesTest {
  @TempDir Path folder;

  @Test
  void openVibeStatesItsRateAndHasAMarkerAndAGap() {
    assertThat(shown(inspect(fault("openvibe.csv"))))
        .isEqualTo("128 Hz, 768 samples of F3 F4; markers 33025@128; gaps 1280@384");
  }

  @Test
  void aUnicornsLastColumnIsItsTriggerUnderAnyName() throws IOException {
    Path file = fault("UnicornRecorder_01_02_2024_10_00_00.csv");
    assertThat(shown(inspect(file)))
        .matches("250 Hz, \\d+ samples of Fz C3 Cz C4 Pz PO7 Oz PO8; markers 1@250 2@500; gaps ");
    Path renamed = Files.copy(file, folder.resolve("p01.csv"));
    assertThat(Cli.refusal("inspect", renamed)).contains("--rate");
    assertThat(shown(Cli.ok("inspect", renamed, "--json", "--rate", "250")))
        .endsWith("Ch7 Ch8; markers 1@250 2@500; gaps ");
  }

  @Test
  void timesCanBeMillisecondsSince1970() {
    Cli read = inspect(fault("epoch-milliseconds.csv"));
    assertThat(shown(read)).isEqualTo("250 Hz, 1000 samples of F3 F4; markers ; gaps ");
    assertThat(read.json().get("start").asText()).isEqualTo("2020-09-25T21:05:25.213Z");
  }

  @Test
  void aPassingTriggerCodeIsNoMarker() {
    Cli read = inspect(fault("trigger-lines.bdf"));
    assertThat(shown(read)).contains("; markers 1@128 3@769 3@1408;");
    assertThat(read.err()).contains("lasts one sample");
  }

  @Test
  void eventsComeFromTheTableBesideARecording() {
    Cli read = inspect(fault("bids/sub-01/eeg/sub-01_task-films_eeg.edf"));
    assertThat(shown(read)).contains("; markers 11@128 12@640;");
    assertThat(read.json().get("markers").findValuesAsText("seconds")).containsExactly("3", "3");
  }

  @Test
  void aFlatReferenceIsLeftOutOfTheScore() {
    Cli scored = Cli.ok("evaluate", fault("flat-reference/study.csv"), "--json");
    assertThat(scored.err()).contains("flat in every recording", "Cz");
    assertThat(scored.json().findValue("balancedAccuracy")).isNotNull();
  }

  @Test
  void aStartThatIsNotKnownIsRefused() {
    assertThat(Cli.refusal("evaluate", fault("flat-reference/start-missing.csv")))
        .contains("line 5", "'n/a'");
  }

  private static Path fault(String name) {
    return Checkout.recording("faults/" + name);
  }

  private static Cli inspect(Path file) {
    return Cli.ok("inspect", file, "--json");
  }

  private static String shown(Cli inspected) {
    JsonNode json = inspected.json();
    return json.get("rate")
        + " Hz, "
        + json.get("samples")
        + " samples of "
        + each(
            json.get("channels"),
            channel -> channel.get("site").asText(channel.get("label").asText()))
        + "; markers "
        + each(
            json.get("markers"), marker -> marker.get("text").asText() + "@" + marker.get("sample"))
        + "; gaps "
        + each(json.get("gaps"), gap -> gap.get("length") + "@" + gap.get("sample"));
  }

  private static String each(JsonNode array, Function<JsonNode, String> text) {
    return IntStream.range(0, array.size())
        .mapToObj(array::get)
        .map(text)
        .collect(Collectors.joining(" "));
  }
}
