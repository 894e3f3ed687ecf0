package org.affectstream.ops.web;

import static org.affectstream.ops.web.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.core.base.Json;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.testing.AnalystPython;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.RoomEvent;
import org.affectstream.schemas.avro.ValenceEvent;
import org.affectstream.store.Archive;
import org.affectstream.store.table.EventTable;
import org.affectstream.web.experiment.Experiment;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Twelve real recordings stand in for an audience. The model's valence is only a name for rest
 * against arithmetic.
 */
class RealRoomTest {
  private static final int PEOPLE = 12;

  @TempDir Path folder;

  @Test
  void pandasReproducesTheTableAndTheLiveEvents() throws Exception {
    Path model = folder.resolve("model.json");
    Cli.ok(
        "train",
        study("trained.csv", 3, true),
        "--sites",
        "Fp1,Fp2,Fz,Cz,C3,C4,O1,O2",
        "--out",
        model);
    TestCluster cluster = TestCluster.shared();
    Map<String, Instant> marked = new HashMap<>();
    Path archive;
    try (Lab lab = new Lab(cluster, folder, Experiment.withPlaceholders())) {
      archive = lab.archive;
      Cli.ok(cluster.command("models", "publish", model, "--activate"));
      Object[] produce =
          cluster.command(
              "produce",
              study("room.csv", PEOPLE, false),
              "--room",
              "studio",
              "--as-now",
              "--fast-baseline",
              "--seconds",
              20,
              "--spool",
              folder.resolve("spool"));
      Cli.ok(produce);
      // The scenes are given their times, so that a slow computer marks the same ones.
      Instant start =
          cluster.await(Topic.VALENCE, PEOPLE * 48).stream()
              .filter(window -> window.getFirstSample() == 31 * 500)
              .map(ValenceEvent::getTime)
              .max(Comparator.naturalOrder())
              .orElseThrow()
              .plusMillis(333);
      marked.put("first", start);
      marked.put("end", start.plusSeconds(14));
      Client client = new Client(lab.web);
      mark(client, "film", start, start.plusSeconds(14));
      mark(client, "first", start, start.plusSeconds(7));
      mark(client, "second", start.plusSeconds(7), start.plusSeconds(14));
      eventually(
          () -> {
            lab.flushArchive();
            assertThat(archived(archive, Topic.MARKERS))
                .filteredOn(marker -> marker.getRoom() != null)
                .hasSize(6);
            assertThat(archived(archive, Topic.VALENCE)).hasSize(PEOPLE * 48);
            assertThat(archived(archive, Topic.ROOM))
                .anyMatch(second -> second.getTime().isAfter(marked.get("end")));
          });
    }

    JsonNode pandas = pandas(archive);
    Cli scenes = Cli.ok("scenes", "--archive", archive, "--room", "studio", "--json");
    Map<String, JsonNode> table = new HashMap<>();
    scenes.events().forEach(line -> table.put(line.get("scene").asText(), line));
    for (String scene : List.of("film", "first", "second")) {
      assertThat(table.get(scene).get("people").asInt()).isEqualTo(PEOPLE);
      for (String measure : List.of("/valence", "/smoothedValence", "/asymmetry", "/power/alpha")) {
        for (String part : List.of("/mean", "/low", "/high", "/people")) {
          assertThat(table.get(scene).requiredAt(measure + part).asDouble())
              .as(scene + measure + part)
              .isCloseTo(
                  pandas.requiredAt("/scenes/" + scene + measure + part).asDouble(), within(1e-7));
        }
      }
    }
    assertThat(scenes.err()).contains("trained on these people", "s00, s01, s02");

    List<RoomEvent> whole =
        archived(archive, Topic.ROOM).stream()
            .filter(second -> second.getPeople() == PEOPLE && second.getLow() != null)
            .toList();
    assertThat(whole).extracting(RoomEvent::getTime).doesNotHaveDuplicates().hasSizeGreaterThan(5);
    for (RoomEvent second : whole) {
      JsonNode expected = pandas.requiredAt("/seconds/" + second.getTime().getEpochSecond());
      assertThat(second.getUsable()).isEqualTo(expected.get("people").asInt());
      assertThat(second.getValence()).isCloseTo(expected.get("mean").asDouble(), within(1e-12));
      assertThat(second.getLow()).isCloseTo(expected.get("low").asDouble(), within(1e-7));
    }
    // The room's seconds and a scene's windows differ by up to one window at each end.
    double live =
        whole.stream()
            .filter(second -> !second.getTime().isBefore(marked.get("first").minusMillis(500)))
            .filter(
                second ->
                    second.getTime().isBefore(marked.get("end").minus(Duration.ofMillis(2500))))
            .mapToDouble(RoomEvent::getValence)
            .average()
            .orElseThrow();
    double tabled = table.get("film").at("/smoothedValence/mean").asDouble();
    System.out.println(
        whole.size() + " whole seconds; the film live " + live + ", in the table " + tabled);
    assertThat(live).isCloseTo(tabled, within(0.05));
  }

  private Path study(String name, int people, boolean forTraining) throws IOException {
    List<String> rows = new ArrayList<>(List.of("file,participant,label,start,end,valence"));
    for (int p = 0; p < people; p++) {
      String rest =
          Checkout.recording("eegmat/Subject%02d_1.edf".formatted(p)) + ",s%02d,".formatted(p);
      rows.add(rest + "baseline,0,30,");
      rows.add(rest + "rest,30,60,1");
      if (forTraining) {
        rows.add(rest.replace("_1.edf", "_2.edf") + "arithmetic,0,30,-1");
      }
    }
    return Files.write(folder.resolve(name), rows);
  }

  private static void mark(Client client, String scene, Instant from, Instant to) {
    String start =
        "\"kind\": \"TRIAL_START\", \"label\": \"%s\", \"time\": \"%s\"".formatted(scene, from);
    for (String fields : List.of(start, "\"kind\": \"TRIAL_END\", \"time\": \"" + to + "\"")) {
      String body = "{\"room\": \"studio\", \"trial\": \"%s\", %s}".formatted(scene, fields);
      assertThat(client.post("/api/markers", body).statusCode()).isBetween(200, 202);
    }
  }

  private JsonNode pandas(Path archive) throws IOException, InterruptedException {
    List<String> printed =
        AnalystPython.run(folder, "ops/src/test/python/scenes_from_archive.py", archive)
            .lines()
            .toList();
    return Json.MAPPER.readTree(printed.get(printed.size() - 1));
  }

  private static <V extends SpecificRecord> List<V> archived(Path archive, Topic<V> topic) {
    List<V> events = new ArrayList<>();
    Archive.open(archive).events(new EventTable<>(topic), events::add);
    return events;
  }
}
