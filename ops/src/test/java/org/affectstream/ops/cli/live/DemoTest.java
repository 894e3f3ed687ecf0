package org.affectstream.ops.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.testing.Cli;
import org.affectstream.store.Archive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
  @TempDir Path data;

  @Test
  void eightSimulatedHeadsetsShowChangingEmotions() {
    Cli demo = Cli.ok("demo", "--seconds", 10, "--data", data, "--json");
    Map<String, Set<String>> labels = new TreeMap<>();
    for (JsonNode event : demo.events()) {
      assertThat(event.get("simulated").asBoolean()).isTrue();
      if (event.get("status").asText().equals("OK")) {
        labels
            .computeIfAbsent(event.get("headset").asText(), headset -> new TreeSet<>())
            .add(event.get("label").asText());
      }
    }
    assertThat(labels)
        .hasSize(8)
        .allSatisfy((headset, seen) -> assertThat(seen).hasSizeGreaterThan(1));
    assertThat(demo.events())
        .filteredOn(event -> event.get("status").asText().equals("OK"))
        .map(event -> event.at("/smoothedProbabilities/happy").asDouble())
        .as("graded values")
        .filteredOn(share -> share > 0.1 && share < 0.9)
        .hasSizeGreaterThan(40);
    assertThat(demo.err()).contains("says nothing about real emotions");
  }

  @Test
  void aRealStudyIsTrainedOnStreamedAndArchived() throws IOException {
    Cli demo =
        Cli.ok("demo", Checkout.recording("gameemo/study.csv"), "--seconds", 4, "--data", data);
    assertThat(demo.err())
        .contains(
            "chance 0.250",
            "on held-out people",
            "own training data as 5 headsets",
            "is not shown to beat chance");
    assertThat(demo.out())
        .contains("s05", "s14", "valence", "not shown to beat chance")
        .doesNotContain("simulated");

    Archive archive = Archive.open(data.resolve("archive"));
    assertThat(archive.sessions()).hasSize(5);
    for (String topic : List.of("samples", "features", "valence", "emotion", "models")) {
      try (Stream<Path> files = Files.walk(archive.folder().resolve(topic))) {
        assertThat(files).as(topic).anyMatch(file -> file.toString().endsWith(".parquet"));
      }
    }
  }

  @Test
  void aMissingStudyIsRefusedBeforeAnythingIsWritten() {
    assertThat(Cli.refusal("demo", data.resolve("none.csv"), "--data", data)).contains("none.csv");
    assertThat(data).isEmptyDirectory();
  }
}
