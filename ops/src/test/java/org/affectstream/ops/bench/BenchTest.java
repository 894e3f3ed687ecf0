package org.affectstream.ops.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.affectstream.core.base.Feedback;
import org.affectstream.ops.testing.Cli;
import org.affectstream.schemas.avro.EmotionEvent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the benchmarks count. How fast they come out is no test's business. */
class BenchTest {
  @Test
  void latencyRunsFromTheWindowsEndAndOnlyMeasuredResultsCount() {
    Latencies latencies = new Latencies(1000, 100, 100);
    for (int window = 0; window <= 101; window++) {
      note(latencies, 1000 + 100 * window, window == 7 ? "RAILED" : "OK", window);
    }
    note(latencies, 1100, "OK", 5000);
    assertThat(latencies.received()).isEqualTo(99);
    assertThat(latencies.doubled()).isEqualTo(1);
    assertThat(latencies.percentile(0.5)).isEqualTo(51);
    assertThat(latencies.percentile(0.99)).isEqualTo(100);
  }

  @Test
  void computeClassifiesWindowsOfTheStatedSize() {
    JsonNode result =
        Cli.ok("bench", "compute", "--seconds", 0.1, "--sites", 4, "--rate", 250, "--json").json();
    assertThat(result.get("samples").asInt()).isEqualTo(500);
    assertThat(result.get("windowsPerSecond").asDouble()).isPositive();
  }

  @ParameterizedTest
  @CsvSource({"--busy=1, true", "--no-spool, false"})
  void liveReceivesEveryWindowOfEveryLayout(String flag, String spool) {
    JsonNode result =
        Cli.ok(
                "bench",
                "live",
                "--headsets=4",
                "--seconds=2",
                "--warm-up=2",
                "--rate=250",
                "--json",
                flag)
            .json();
    assertThat(result.path("spool").toString()).isEqualTo(spool);
    assertThat(result.get("expected").asInt()).isEqualTo(8);
    assertThat(result.get("received").asInt()).isEqualTo(8);
    assertThat(result.get("p50Ms").asDouble()).isPositive();
  }

  @Test
  void liveGivesNoFiguresWhenStoppedDuringTheBaselines() {
    LiveBench bench = new LiveBench(Workload.HEADSET, 4, 2, 2, 0, true, Map.of());
    assertThat(bench.run(Feedback.NONE, () -> true)).isEmpty();
  }

  private static void note(Latencies latencies, long endSample, String status, long lateMillis) {
    EmotionEvent event =
        new EmotionEvent(
            "h",
            "s",
            "p",
            endSample - 200,
            200,
            100.0,
            Instant.EPOCH,
            true,
            "m",
            "emotion",
            status,
            "",
            null,
            List.of(),
            null,
            Map.of());
    latencies.note(event, Instant.ofEpochMilli(2000 + lateMillis));
  }
}
