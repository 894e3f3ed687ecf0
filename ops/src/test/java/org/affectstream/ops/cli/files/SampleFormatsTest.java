package org.affectstream.ops.cli.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.affectstream.core.base.Json;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.testing.Cli;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Files from other projects, against what an independent reader gives for them. */
class SampleFormatsTest {
  /** How many signals of a file are EEG, where its list of channels has others too. */
  private static final Map<String, Integer> EEG_CHANNELS =
      Map.ofEntries(
          Map.entry("edf/biosemi_139ch_plus.edf", 136),
          Map.entry("bdf/biosemi_139ch_plus.bdf", 136),
          Map.entry("edf/fractional_record.edf", 19),
          Map.entry("edf/uneven_rates.edf", 1),
          Map.entry("bdf/biosemi_64ch_2048.bdf", 66),
          Map.entry("bdf/three_ch_status.bdf", 3),
          Map.entry("bdf/newtest17_256.bdf", 16),
          Map.entry("bdf/cms_out_of_range.bdf", 1),
          Map.entry("bdf/mixed_rates_2s_records.bdf", 1),
          Map.entry("muse/muselsl_marker.csv", 4),
          Map.entry("muse/muselsl_three_markers.csv", 4),
          Map.entry("muse/mind_monitor.csv", 4),
          Map.entry("brainvision/test.vhdr", 26),
          Map.entry("brainvision/test_units.vhdr", 26),
          Map.entry("brainvision/test_old_layout_latin1_software_filter.vhdr", 25));

  /** Two lose a packet, one has a second segment, and in one the sender restarts. */
  private static final Set<String> WITH_A_GAP =
      Set.of(
          "gui_2016_no_time.txt",
          "gui_v5_daisy.txt",
          "test_old_layout_latin1_software_filter.vhdr",
          "clock_resets.xdf");

  @TestFactory
  Stream<DynamicTest> inspectAgreesWithAnIndependentReader() throws IOException {
    Path expected = Checkout.recording("formats/expected.json");
    List<JsonNode> cases = new ArrayList<>();
    Json.MAPPER.readTree(expected.toFile()).forEach(cases::add);
    return cases.stream()
        .filter(known -> !known.get("file").asText().endsWith(".log"))
        .map(
            known ->
                DynamicTest.dynamicTest(
                    known.get("file").asText(),
                    () -> check(expected.resolveSibling(known.get("file").asText()), known)));
  }

  private static void check(Path file, JsonNode known) {
    if (known.has("refuse")) {
      assertThat(Cli.refusal("inspect", file)).containsAnyOf("is empty", "no stream of type EEG");
      return;
    }
    Cli run = Cli.ok("inspect", file, "--json");
    JsonNode found = run.json();
    if (known.get("rate").isNull()) {
      assertThat(run.err()).contains("250 Hz is assumed", "--rate");
    } else {
      assertThat(found.get("rate").asDouble()).isEqualTo(known.get("rate").asDouble());
    }
    assertThat(found.get("samples").asLong()).isEqualTo(known.get("samples").asLong());
    for (int i = 0; i < 3; i++) {
      assertThat(found.at("/channels/0/head/" + i).asDouble())
          .isCloseTo(known.at("/first_uV/" + i).asDouble(), within(1e-3));
    }
    // The reference counts this recording's annotations, but not the 13 triggers of its Status.
    int triggers = file.toString().contains("biosemi_139ch") ? 13 : 0;
    assertThat(found.get("markers")).hasSize(known.get("markers").asInt(0) + triggers);
    int channels = known.path("eeg_channels").asInt(known.get("channels").size());
    assertThat(found.get("channels"))
        .hasSize(EEG_CHANNELS.getOrDefault(known.get("file").asText(), channels));
    if (!known.get("channels").isNull()) {
      List<String> labels = new ArrayList<>();
      known.get("channels").forEach(label -> labels.add(label.asText()));
      assertThat(labels).containsSubsequence(found.findValuesAsText("label"));
    }
    assertThat(found.get("gaps"))
        .hasSize(WITH_A_GAP.contains(file.getFileName().toString()) ? 1 : 0);
  }
}
