package org.affectstream.ops.released;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.affectstream.ops.testing.Cli;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The release's model of each recipe and classifier, and its FG-HANet checkpoint. */
class ReleasedModelsTest {
  @TempDir static Path models;

  @BeforeAll
  static void unpack() throws IOException {
    Frozen.unpack("models", models);
  }

  static List<String> names() throws IOException {
    return Frozen.filesIn(models).stream()
        .map(file -> file.getFileName().toString())
        .filter(name -> name.endsWith(".model"))
        .map(name -> name.replace(".model", ""))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("names")
  void aModelGivesItsProbabilities(String name) throws IOException {
    List<JsonNode> released = Frozen.lines(models.resolve(name + ".jsonl"));
    Path model = models.resolve(name + ".model");

    Cli predicted = Cli.ok("predict", models.resolve("signal.csv"), "--model", model, "--json");

    // Probabilities of 0 and 1 would hide a change in the features.
    assertThat(released)
        .anyMatch(event -> Math.abs(event.at("/probabilities/happy").asDouble() - 0.5) < 0.49);
    Frozen.assertAgree(predicted.events(), released);
  }

  @Test
  void trainingGoesOnFromTheCheckpointToTheWeightsOfAnUnbrokenRun(@TempDir Path folder)
      throws IOException {
    Frozen.unpack("checkpoint", folder);
    Path checkpoint = folder.resolve("checkpoint");
    Path resumed = folder.resolve("resumed.model");
    List<Object> command = new ArrayList<>(List.of("train", folder.resolve("one-fit.csv")));
    command.addAll(List.of(Files.readString(folder.resolve("flags.txt")).split(" ")));
    command.addAll(List.of("--checkpoint", checkpoint, "--out", resumed));

    Cli training = Cli.ok(command.toArray());

    assertThat(training.err()).contains("goes on from the checkpoint").doesNotContain("damaged");
    Frozen.assertAgrees(
        fitted(resumed), fitted(folder.resolve("unbroken.model")), "fitted", Set.of());
  }

  private static JsonNode fitted(Path model) throws IOException {
    return new Cli(0, Files.readString(model), "").json().requiredAt("/model/fitted");
  }
}
