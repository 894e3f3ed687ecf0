package org.affectstream.ops.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.session.Status;
import org.affectstream.core.signal.Quality;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.producer.mark.SessionRequests;
import org.affectstream.producer.play.Player;
import org.affectstream.producer.send.ChunkSender;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.SampleChunk;
import org.affectstream.web.WebOptions;
import org.affectstream.web.WebStage;
import org.affectstream.web.experiment.Experiment;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code POST /api/markers} beside {@code affect mark}, and the description of the events. */
@Timeout(300)
class PostedMarkersTest {
  private static final String TIME = "2026-03-01T14:05:09.250Z";

  @TempDir private static Path archive;
  private static TestCluster cluster;
  private static Client client;

  @BeforeAll
  static void start() {
    cluster = TestCluster.shared();
    client =
        new Client(
            WebStage.start(
                cluster.settings(), archive, WebOptions.local(Experiment.withPlaceholders())));
    client.stage().awaitRunning(TestCluster.PATIENCE);
  }

  @AfterAll
  static void stop() {
    client.stage().close();
  }

  private static HttpResponse<String> post(String headset, String fields) {
    return client.post(
        "/api/markers", ("{'headset': '" + headset + "', " + fields + "}").replace('\'', '"'));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "--note hello | 'text': 'hello'",
        "--stimulus dog --duration 2 | 'kind': 'STIMULUS', 'text': 'dog', 'duration': 2",
        "--label happy --duration 6 --valence 1 | 'kind': 'TRIAL', 'label': 'happy', 'duration': 6, 'valence': 1",
        "--start Baseline --trial t | 'kind': 'trial_start', 'label': 'Baseline', 'trial': 't'",
        "--end --trial t --session s | 'kind': 'TRIAL_END', 'trial': 't', 'session': 's'",
        "--rating arousal=4 --scale 5 | 'kind': 'RATING', 'ratings': {'arousal': 4}, 'ratingScale': 5"
      })
  void eachKindIsStoredAsMarkStoresIt(String flags, String fields) {
    String headset = UUID.randomUUID().toString();
    Cli.ok(
        cluster.command(
            (Object[])
                ("mark --headset " + headset + " --at " + TIME + " " + flags).split(" ", -1)));
    HttpResponse<String> response = post(headset, "'time': '" + TIME + "', " + fields);

    assertThat(response.statusCode()).as(response.body()).isEqualTo(202);
    List<Marker> stored =
        cluster.read(Topic.MARKERS).stream()
            .filter(marker -> marker.getHeadset().equals(headset))
            .toList();
    assertThat(stored).hasSize(2).containsOnly(stored.get(0));
  }

  @Test
  void aNewSessionBeginsAndATrialForNowReachesIt() throws Exception {
    try (ChunkSender sender = new ChunkSender(cluster.settings());
        Player player = new Player(SimulatedPeople.headsets(1, 1), sender);
        SessionRequests requests =
            new SessionRequests(cluster.settings(), player::newSession, Feedback.NONE)) {
      Thread playing = new Thread(() -> player.play(Player.TO_THE_END, 1));
      playing.start();
      try {
        cluster.await(Topic.SAMPLES, 1);
        HttpResponse<String> begun = post("sim-1", "'kind': 'NEW_SESSION', 'participant': 'p08'");
        HttpResponse<String> trial = post("sim-1", "'kind': 'TRIAL_START', 'label': 'sad'");

        List<SampleChunk> chunks = cluster.read(Topic.SAMPLES);
        SampleChunk latest = chunks.get(chunks.size() - 1);
        assertThat(latest.getParticipant()).isEqualTo("p08");
        assertThat(List.of(begun, trial))
            .allSatisfy(
                response ->
                    assertThat(response.statusCode() + response.body())
                        .startsWith("200")
                        .contains(latest.getSession()));
      } finally {
        player.stop();
        playing.join();
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'kind': 'UNKNOWN' | must be one of",
        "'kind': 'TRIAL', 'label': 'a' | 'duration' is missing",
        "'label': 'a', 'duration': 2 | 'label' does not go with the 'kind' NOTE",
        "'kind': 'TRIAL_START', 'label': 'a', 'valence': 2 | 'valence' must be from -1 to 1",
        "'kind': 'RATING', 'ratings': {'valence': 10} | must be from 1 to 9 (see 'ratingScale')",
        "'kind': 'RATING', 'ratings': {'valence': null} | must be from 1 to 9",
        "'text': 't', 'sample': 5 | needs 'session'",
        "'text': 't', 'time': 1234.5 | 'time' must be a date",
        "'kind': 'NEW_SESSION', 'session': 's' | starts now"
      })
  void aWrongFieldIsNamed(String fields, String why) {
    HttpResponse<String> response = post("h", fields);

    assertThat(response.statusCode() + response.body()).startsWith("400").contains(why);
  }

  @Test
  void theDescriptionExplainsEachFieldOfEachEventItself() throws IOException {
    JsonNode description = client.json("/api/openapi.json");
    JsonNode schemas = description.at("/components/schemas");

    for (String event :
        List.of(
            "BandsEvent", "EmotionEvent", "ValenceEvent", "FeaturesEvent", "Marker", "RoomEvent")) {
      assertThat(schemas.path(event).path("properties"))
          .as(event)
          .isNotEmpty()
          .allMatch(field -> field.path("description").asText().length() > 10);
    }
    assertThat(schemas.at("/ValenceEvent/properties/smoothedValence/type").toString())
        .isEqualTo("[\"number\",\"null\"]");
    assertThat(schemas.at("/ValenceEvent/properties/time/format").asText()).isEqualTo("date-time");
    assertThat(schemas.at("/EmotionEvent/properties/status/description").asText())
        .contains(Stream.of(Status.values()).map(Status::name).toList());
    // INTERPOLATED is only ever a result's flag, and never a site's quality.
    assertThat(
            schemas.at("/BandsEvent/properties/quality/description").asText()
                + schemas.at("/EmotionEvent/properties/flags/description").asText())
        .contains(Stream.of(Quality.values()).map(Quality::name).toList());
    assertThat(description.toString()).doesNotContain(".avsc", "microseconds");
  }
}
