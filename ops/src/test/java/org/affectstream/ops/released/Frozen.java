package org.affectstream.ops.released;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.luben.zstd.ZstdInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;

/** The files that release 0.1.0 made, and the comparison with what it printed. */
final class Frozen {
  private static final Path RELEASE =
      Checkout.root().resolve("ops/src/test/resources/released/0.1.0");
  private static final double TOLERANCE = 1e-9;

  private Frozen() {}

  static void unpack(String part, Path folder) throws IOException {
    Path packed = RELEASE.resolve(part + ".zip.zst");
    try (var zip = new ZipInputStream(new ZstdInputStream(Files.newInputStream(packed)))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path file = folder.resolve(entry.getName());
        Files.createDirectories(entry.isDirectory() ? file : file.getParent());
        if (!entry.isDirectory()) {
          Files.copy(zip, file);
        }
      }
    }
  }

  /** One JSON object for each line of the file. */
  static List<JsonNode> lines(Path file) throws IOException {
    return new Cli(0, Files.readString(file), "").events();
  }

  static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  /** Sends an unpacked spool, and returns the folder in which it lay. */
  static Path sendSpool(Path spool, TestCluster cluster) throws IOException {
    // The release names this folder after the cluster, whose port differs in each run.
    String name = cluster.settings().prefix() + "@" + cluster.settings().kafka().replace(':', '_');
    Path folder = Files.move(filesIn(spool).get(0), spool.resolve(name));
    Cli.ok(cluster.command("produce", "--send-spool", "--spool", spool));
    return folder;
  }

  /** Every event that is committed on the topic, as {@code tail} prints it. */
  static List<JsonNode> tail(TestCluster cluster, String topic) {
    return Cli.ok(cluster.command("tail", topic, "--json", "--from-start", "--idle-exit", 0))
        .events();
  }

  /** The same events in the same order, but for the ignored fields. */
  static void assertAgree(List<JsonNode> actual, List<JsonNode> released, String... ignored) {
    assertThat(released).isNotEmpty();
    assertThat(actual.size()).as("the number of events").isEqualTo(released.size());
    for (int i = 0; i < released.size(); i++) {
      assertAgrees(actual.get(i), released.get(i), "line " + (i + 1), Set.of(ignored));
    }
  }

  /** Numbers agree within 1e-9. A later release may add fields, but neither drop nor change one. */
  static void assertAgrees(JsonNode actual, JsonNode released, String place, Set<String> ignored) {
    assertThat(actual.getNodeType()).as(place).isEqualTo(released.getNodeType());
    if (released.isObject()) {
      for (var field : released.properties()) {
        String name = field.getKey();
        if (!ignored.contains(name)) {
          assertAgrees(actual.path(name), field.getValue(), place + "/" + name, ignored);
        }
      }
    } else if (released.isArray()) {
      assertThat(actual.size()).as(place).isEqualTo(released.size());
      for (int i = 0; i < released.size(); i++) {
        assertAgrees(actual.get(i), released.get(i), place + "/" + i, ignored);
      }
    } else if (released.isNumber()) {
      assertThat(actual.asDouble()).as(place).isCloseTo(released.asDouble(), within(TOLERANCE));
    } else {
      assertThat(actual.asText()).as(place).isEqualTo(released.asText());
    }
  }
}
