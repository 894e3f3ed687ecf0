package org.affectstream.ops.cli.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.model.ModelFile;
import org.affectstream.core.testing.Checkout;
import org.affectstream.core.testing.TestModels;
import org.affectstream.core.testing.Waves;
import org.affectstream.ops.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OfflineCommandsTest {
  @TempDir Path folder;

  @Test
  void featuresGivesTheBandsOfASine() throws IOException {
    List<JsonNode> events =
        Cli.ok("features", table("F3,F4", 4, 0), "--rate", 256, "--json").events();
    assertThat(events)
        .extracting(event -> event.get("firstSample").asInt())
        .containsExactly(0, 256, 512);
    JsonNode first = events.get(0);
    assertThat(first.at("/power/alpha/0").asDouble()).isCloseTo(200, withinPercentage(1));
    assertThat(first.at("/asymmetry/alpha/F3~1F4").asDouble())
        .isCloseTo(-Math.log(4), within(1e-3));
    assertThat(first.get("quality")).extracting(JsonNode::asText).containsExactly("GOOD", "GOOD");
  }

  @Test
  void humAtTheOtherFrequencyNamesTheFlag() throws IOException {
    Path file = table("F3,F4", 3, 100);
    assertThat(Cli.ok("features", file, "--rate", 256).err()).contains("--mains 60");
    assertThat(Cli.ok("features", file, "--rate", 256, "--mains", 60).err())
        .doesNotContain("--mains");
  }

  @Test
  void aRecordingShorterThanAWindowSaysSo() throws IOException {
    Cli run = Cli.ok("features", table("F3,F4", 1, 0), "--rate", 256);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("as long as one window");
  }

  @Test
  void aSimulatedModelIsRefusedForARealPerson() throws IOException {
    Path model = folder.resolve("simulated.model");
    ModelFile.write(model, TestModels.plain());
    assertThat(Cli.refusal("predict", table("F3,F4", 3, 0), "--rate", 256, "--model", model))
        .contains("trained on simulated signal");
  }

  @Test
  void aSiteThatTheRecordingLacksIsNamed() throws IOException {
    Path model = folder.resolve("real.model");
    Cli.ok(
        "train",
        Checkout.recording("eegmmidb/study.csv"),
        "--sites",
        "C3,C4,F3",
        "--recipe",
        "band-power",
        "--out",
        model);
    assertThat(Cli.refusal("predict", table("F3,C3", 3, 0), "--rate", 256, "--model", model))
        .contains("sine.csv", "needs C4");
  }

  /** 10 Hz at 20 and 40 µV, with hum at 60 Hz. */
  private Path table(String header, int seconds, double hum) throws IOException {
    Stream<String> rows =
        IntStream.range(0, 256 * seconds)
            .mapToDouble(i -> i / 256.0)
            .mapToObj(
                t ->
                    String.format(
                        Locale.ROOT,
                        "%.4f,%.4f",
                        Waves.sine(20, 10, t) + Waves.sine(hum, 60, t),
                        Waves.sine(40, 10, t)));
    return Files.write(folder.resolve("sine.csv"), Stream.concat(Stream.of(header), rows).toList());
  }
}
