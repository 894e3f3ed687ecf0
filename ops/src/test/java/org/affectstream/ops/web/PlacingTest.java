package org.affectstream.ops.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.web.WebOptions;
import org.affectstream.web.WebStage;
import org.affectstream.web.experiment.Experiment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Markers from the API and from {@code mark} find their session, or say that there is none. */
class PlacingTest {
  private static final Duration RIGHT = Duration.ZERO;
  private static final Duration YEARS_AGO = Duration.ofDays(-3000);

  @TempDir Path archive;
  private final TestCluster cluster = TestCluster.shared();

  @Test
  void theApiPinsNotesAndRefusesThoseThatReachNobody() {
    try (WebStage web =
            WebStage.start(
                cluster.settings(), archive, WebOptions.local(Experiment.withPlaceholders()));
        Beat live = new Beat(cluster, "live", "p01", RIGHT, RIGHT)) {
      Client client = new Client(web);
      assertThat(note(client, "*", "all live").statusCode()).isEqualTo(200);
      assertThat(marked("all live")).extracting(Marker::getHeadset).containsExactly("*");

      try (Beat file = new Beat(cluster, "file", "p02", YEARS_AGO, RIGHT)) {
        for (Beat beat : List.of(live, file)) {
          String headset = beat.info.headset();
          long before = beat.sampleAt(Instant.now());
          assertThat(note(client, headset, headset).body()).contains(beat.info.session());
          Marker marker = marked(headset).get(0);
          assertThat(marker.getSession()).isEqualTo(beat.info.session());
          assertThat(marker.getSample()).isBetween(before, beat.sampleAt(Instant.now()) + 1);
        }
        note(client, "*", "mixed");
        assertThat(marked("mixed"))
            .extracting(Marker::getSession)
            .containsExactlyInAnyOrder(live.info.session(), file.info.session());
      }

      HttpResponse<String> ended = note(client, "file", "lost");
      assertThat(ended.statusCode()).isEqualTo(409);
      assertThat(ended.body()).contains("has ended");
      assertThat(note(client, "typo", "lost").body()).contains("'typo' is not streaming");
      assertThat(
              client
                  .post(
                      "/api/markers",
                      "{\"headset\": \"live\", \"session\": \"earlier\", \"text\": \"lost\"}")
                  .statusCode())
          .isEqualTo(409);
      assertThat(marked("lost")).isEmpty();
    }
  }

  @Test
  void markFollowsADatedFileAndSaysWhenItMisses() {
    try (Beat file = new Beat(cluster, "file", "p02", YEARS_AGO, RIGHT)) {
      long before = file.sampleAt(Instant.now());
      assertThat(Cli.ok(cluster.command("mark", "--note", "now")).err()).contains("of p02");
      assertThat(marked("now").get(0).getSample())
          .isBetween(before, file.sampleAt(Instant.now()) + 1);

      Instant inFile = file.start.plus(YEARS_AGO).plusMillis(500);
      Cli.ok(cluster.command("mark", "--note", "dated", "--headset", "file", "--at", inFile));
      assertThat(marked("dated").get(0).getSession()).isEqualTo(file.info.session());

      Cli missed = Cli.ok(cluster.command("mark", "--note", "x", "--at", "2001-01-01T00:00:00Z"));
      assertThat(missed.err()).doesNotContain("Marked");
      assertThat(missed.err()).contains("outside the running session of 'file'");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {-300, 300})
  void markSaysWhenTheProducersClockDiffers(int seconds) {
    try (Beat other = new Beat(cluster, "h", "p03", RIGHT, Duration.ofSeconds(seconds))) {
      long before = other.sampleAt(Instant.now());
      assertThat(Cli.ok(cluster.command("mark", "--note", "n", "--headset", "h")).err())
          .contains(seconds < 0 ? " s behind this one's" : " s ahead of this one's");
      Marker marker = marked("n").get(0);
      assertThat(marker.getSession()).isEqualTo(other.info.session());
      // The chunk's way to the reader is counted as part of the clock's error.
      assertThat(Duration.between(other.start.plusSeconds(seconds), marker.getTime()).toMillis())
          .isBetween(
              1000 * before / Beat.RATE - 2000, 1000 * other.sampleAt(Instant.now()) / Beat.RATE);
    }
  }

  private static HttpResponse<String> note(Client client, String headset, String text) {
    return client.post(
        "/api/markers", "{\"headset\": \"" + headset + "\", \"text\": \"" + text + "\"}");
  }

  private List<Marker> marked(String text) {
    return cluster.read(Topic.MARKERS).stream().filter(one -> one.getText().equals(text)).toList();
  }
}
