package org.affectstream.ops.cli.headsets;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarkTest {
  @Test
  void aTrialItsEndItsRatingAndANoteReachTheTopic() {
    TestCluster cluster = TestCluster.shared();
    Instant before = Instant.now().minusMillis(1);

    Cli.ok(
        cluster.command(
            "mark",
            "--start",
            "sad",
            "--valence",
            -1,
            "--trial",
            "t4",
            "--at",
            "2026-03-01T14:05:09.25+01:00"));
    Cli.ok(
        cluster.command("mark", "--end", "--rating", "valence=2", "--scale", 5, "--note", "wept"));
    Cli json =
        Cli.ok(
            cluster.command(
                "mark",
                "--label",
                "Baseline",
                "--duration",
                30,
                "--headset",
                "h1",
                "--session",
                "s",
                "--sample",
                512,
                "--json"));

    List<Marker> markers = cluster.read(Topic.MARKERS);
    List<Marker> toAll =
        markers.stream().filter(marker -> marker.getHeadset().equals("*")).toList();
    assertThat(toAll)
        .extracting(Marker::getKind)
        .containsExactly(
            MarkerKind.TRIAL_START, MarkerKind.TRIAL_END, MarkerKind.RATING, MarkerKind.NOTE);
    assertThat(toAll.get(0))
        .extracting(Marker::getLabel, Marker::getValence, Marker::getTrial, Marker::getTime)
        .containsExactly("sad", -1.0, "t4", Instant.parse("2026-03-01T13:05:09.25Z"));
    assertThat(toAll.get(2))
        .extracting(Marker::getRatings, Marker::getRatingScale)
        .containsExactly(Map.of("valence", 2.0), 5);
    assertThat(toAll.get(3).getTime()).isBetween(before, Instant.now());
    assertThat(markers)
        .filteredOn(marker -> marker.getHeadset().equals("h1"))
        .singleElement()
        .extracting(Marker::getLabel, Marker::getDuration, Marker::getSession, Marker::getSample)
        .containsExactly("baseline", 30.0, "s", 512L);
    assertThat(json.json().get("kind").asText()).isEqualTo("TRIAL");
  }

  @Test
  void secondsSince1970KeepTheirFraction() {
    assertThat(MarkerTime.parse("1800000000.000125"))
        .isEqualTo(Instant.ofEpochSecond(1_800_000_000, 125_000));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--headset h | say what to mark",
        "--label happy | needs --duration",
        "--start a --end | only one of",
        "--rating valence=10 | from 1 to 9",
        "--start a --valence 7 | from -1 to 1",
        "--note x --sample 5 | needs --session",
        "--note x --at 5312.4 | seconds since 1970, which are now",
        "--note x --at 1800000000000 | seconds since 1970, which are now",
        "--note x --participant p | goes with --new-session",
        "--new-session --ago 3 | starts now"
      })
  void wrongUsageIsRefused(String arguments, String message) {
    assertThat(Cli.refusal((Object[]) ("mark " + arguments).split(" "))).contains(message);
  }
}
