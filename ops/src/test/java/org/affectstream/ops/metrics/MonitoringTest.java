package org.affectstream.ops.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Json;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.Program;
import org.affectstream.ops.testing.SimulatedModel;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.runtime.pipeline.Pipeline;
import org.affectstream.runtime.pipeline.StagePlan;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.ChannelInfo;
import org.affectstream.schemas.avro.SampleChunk;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MonitoringTest {
  private static final Path MONITORING = Checkout.root().resolve("ops/monitoring");
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @TempDir Path folder;

  @Test
  void promtoolAcceptsTheRulesAndTheyFire() {
    Program.assumeInstalled("promtool");

    assertThat(Program.output("promtool", "check", "config", MONITORING.resolve("prometheus.yml")))
        .contains("rules found");
    Program.output(
        "promtool",
        "test",
        "rules",
        Checkout.root().resolve("ops/src/test/resources/alerts-test.yml"));
  }

  @Test
  void statusSaysWhichStageIsMissingAndWhatWaitsForIt() {
    TestCluster cluster = TestCluster.shared();
    cluster.sendBytes(Topic.SAMPLES, "h", new byte[1], new byte[1], new byte[1]);

    Cli status = Cli.run(cluster.command("status"));

    assertThat(status.exit()).isEqualTo(1);
    assertThat(status.out())
        .contains(
            "The features stage is not running, and about 3 records wait for it",
            "'affect run store'",
            "No model is active");
    assertThat(
            Cli.run(
                    "status",
                    "--kafka",
                    cluster.settings().kafka(),
                    "--registry",
                    "127.0.0.1:" + Ports.free(),
                    "--prefix",
                    "unused")
                .out())
        .contains("cannot reach the schema registry", "unused.* do not exist");
  }

  @Test
  void aRealPrometheusScrapesWhatTheRulesAndTheDashboardAskFor() throws Exception {
    Program.assumeInstalled("prometheus");
    TestCluster cluster = TestCluster.shared();
    ClientSettings settings = cluster.settings();
    SimulatedModel.activateOn(settings);
    try (MetricsServer metrics = new MetricsServer(Ports.onLoopback(0));
        Prometheus prometheus = new Prometheus(folder, URI.create(metrics.url()).getAuthority())) {
      assertThat(get(metrics.url().replace("metrics", "ready")).statusCode()).isEqualTo(503);
      List<StagePlan> plans = new ArrayList<>(Stages.all(settings, folder, Feedback.NONE));
      plans.add(Monitor.plan(settings, metrics.meters()));
      try (Pipeline pipeline = Pipeline.start(settings, plans, Feedback.NONE)) {
        metrics.watch(pipeline);
        pipeline.awaitRunning(TestCluster.PATIENCE);
        cluster.sendBytes(Topic.SAMPLES, "h", new byte[1]);
        // Five seconds with a flat Fp1, of which the third is missing.
        cluster.send(
            Topic.SAMPLES, "h", Stream.of(0, 1, 3, 4).map(MonitoringTest::flatSecond).toList());
        cluster.await(Topic.BANDS, 2);
        JsonNode status = Cli.ok(cluster.command("status", "--json")).json();

        assertThat(status.get("notes").toString())
            .contains("refused in the last hour: 1", "wire format");
        prometheus.awaitValue("affect_dead_letters_total{stage='features'}", 1);
        prometheus.awaitValue("affect_signal_gaps_total", 1);
        prometheus.awaitValue("affect_signal_gap_seconds_total", 1);
        prometheus.awaitValue("affect_channel_windows_total{quality='FLAT'}", 2);
        prometheus.awaitValue("affect_result_latency_seconds_count{topic='emotion'}", 2);
        prometheus.awaitValue("sum(affect_stage_running)", 4);
        prometheus.awaitValue("sum(affect_stage_instances)", 3);
        assertThat(get(metrics.url().replace("metrics", "ready")).statusCode()).isEqualTo(200);
        assertThat(get(metrics.url().replace("metrics", "health")).statusCode()).isEqualTo(200);
        checkQueries(prometheus);
      }
    }
  }

  private static void checkQueries(Prometheus prometheus) throws Exception {
    String dashboard = Files.readString(MONITORING.resolve("grafana-dashboard.json"));
    for (String query : Json.MAPPER.readTree(dashboard).findValuesAsText("expr")) {
      assertThat(prometheus.query(query).path("status").asText()).as(query).isEqualTo("success");
    }
    Matcher metric =
        Pattern.compile("(affect|jvm)_\\w+")
            .matcher(dashboard + Files.readString(MONITORING.resolve("alerts.yml")));
    while (metric.find()) {
      assertThat(prometheus.query(metric.group()).at("/data/result"))
          .as(metric.group())
          .isNotEmpty();
    }
  }

  private static SampleChunk flatSecond(int second) {
    return SampleChunk.newBuilder()
        .setHeadset("h")
        .setSession("s")
        .setParticipant("p")
        .setSimulated(true)
        .setRate(128)
        .setChannels(List.of(ChannelInfo.newBuilder().setLabel("Fp1").setSite("Fp1").build()))
        .setFirstSample(128L * second)
        .setTime(Instant.ofEpochSecond(second))
        .setLength(128)
        .setCounts(Collections.nCopies(128, 0))
        .build();
  }

  private static HttpResponse<String> get(String url) throws IOException, InterruptedException {
    return HTTP.send(
        HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.ofString());
  }

  private static final class Prometheus implements AutoCloseable {
    private final String address = Ports.LOOPBACK + ":" + Ports.free();
    private final Program program;

    Prometheus(Path folder, String target) throws IOException {
      Path config =
          Files.writeString(
              folder.resolve("prometheus.yml"),
              Json.line(
                  Map.of(
                      "rule_files", List.of(MONITORING.resolve("alerts.yml").toString()),
                      "scrape_configs",
                          List.of(
                              Map.of(
                                  "job_name",
                                  "affectstream",
                                  "scrape_interval",
                                  "1s",
                                  "static_configs",
                                  List.of(Map.of("targets", List.of(target))))))));
      program =
          Program.start(
              Program.command(
                  "prometheus",
                  "--config.file",
                  config,
                  "--storage.tsdb.path",
                  folder.resolve("tsdb"),
                  "--web.listen-address",
                  address));
    }

    JsonNode query(String query) throws IOException, InterruptedException {
      return Json.MAPPER.readTree(
          get("http://"
                  + address
                  + "/api/v1/query?query="
                  + URLEncoder.encode(query, StandardCharsets.UTF_8))
              .body());
    }

    void awaitValue(String query, double value) {
      await(query)
          .atMost(TestCluster.PATIENCE)
          .ignoreExceptions()
          .untilAsserted(
              () ->
                  assertThat(query(query).at("/data/result/0/value/1").asDouble(-1))
                      .isEqualTo(value));
    }

    @Override
    public void close() {
      program.close();
    }
  }
}
