package org.affectstream.ops.scenes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.evaluation.Training;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.ModelFile;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.files.Recordings;
import org.affectstream.core.study.Study;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.archive.Archives;
import org.affectstream.ops.testing.Cli;
import org.affectstream.producer.play.PlayedRecording;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.store.Archive;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.table.EventTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScenesCommandTest {
  private static final DoubleUnaryOperator STIMULUS = Audience.stimulus(1, 4);

  @TempDir Path folder;

  private final Audience audience = new Audience(1);

  @Test
  void plantedEffectsAreFoundInTheirScenesAlone() throws IOException {
    for (int p = 0; p < 8; p++) {
      Audience.Person person = audience.add("p" + p, 150);
      person.leftGain = second -> second >= 70 && second < 110 ? 2 : 1;
      person.response = second -> second >= 110 ? STIMULUS.applyAsDouble(second) : 0;
    }
    audience.mark("film", 30, 150);
    audience.mark("calm", 30, 70);
    audience.mark("left", 70, 110);
    audience.mark("chase", 110, 150);
    Path report = folder.resolve("report.html");

    Map<String, JsonNode> scenes = scenes("--report", report);

    assertThat(scenes.keySet()).containsExactly("film", "calm", "left", "chase");
    assertThat(scenes.get("left").path("within").asText()).isEqualTo("film");
    // Twice the amplitude is four times the power, at one site of four.
    assertThat(at(scenes, "left", "/asymmetry/mean")).isCloseTo(Math.log(4), within(0.2));
    assertThat(at(scenes, "left", "/power/beta/mean")).isCloseTo(2.5 * Math.log10(4), within(0.2));
    assertThat(at(scenes, "calm", "/asymmetry/mean")).isCloseTo(0, within(0.2));
    assertThat(at(scenes, "chase", "/synchrony/correctedP")).isEqualTo(0.001);
    assertThat(at(scenes, "chase", "/synchrony/low")).isPositive();
    assertThat(at(scenes, "calm", "/synchrony/correctedP")).isGreaterThan(0.05);
    assertThat(at(scenes, "left", "/synchrony/correctedP")).isGreaterThan(0.05);
    assertThat(clearDifferences(scenes.get("left"))).contains("asymmetry calm");
    assertThat(clearDifferences(scenes.get("chase")))
        .contains("synchrony calm")
        .doesNotContain("asymmetry calm");
    assertThat(scenes.get("calm").get("valence").isNull()).isTrue();
    assertThat(Files.readString(report))
        .contains("Simulated signal.", "moved together, beyond chance, in 'film', 'chase'")
        .contains("has not been tried on a real audience");
  }

  @Test
  void separateSittingsAreAlignedEvenIfADeviceRunsFast() {
    for (int p = 0; p < 5; p++) {
      Audience.Person person = audience.add("p" + p, 130);
      double onset = 30 + 1.25 * p;
      person.startsAfter = 1000 * p;
      person.clockSpeed = 1 + 0.002 * p; // The last one gains 0.7 s during the clip.
      person.response = second -> STIMULUS.applyAsDouble(second - onset);
      audience.mark("happy", 1000 * p + onset, 1000 * p + onset + 90).setText("clip 1");
    }

    Map<String, JsonNode> scenes = scenes();

    assertThat(at(scenes, "clip 1", "/people")).isEqualTo(5);
    assertThat(at(scenes, "clip 1", "/synchrony/mean")).isGreaterThan(0.15);
    assertThat(Cli.ok("scenes", "--archive", folder, "--by-label").out()).contains("happy");
  }

  @Test
  void synchronyFadesWithTheClocksError() {
    Map<Integer, Double> byMillis = new LinkedHashMap<>();
    for (int millis : List.of(0, 10, 20, 50, 100)) {
      Audience room = new Audience(2);
      double[] errors = standardised(12);
      for (int p = 0; p < errors.length; p++) {
        double error = errors[p] * millis / 1000;
        room.add("p" + p, 70).response = second -> STIMULUS.applyAsDouble(second + error);
      }
      room.mark("baseline", 0, 10);
      room.mark("clip", 10, 70);
      Path archive = room.store(folder.resolve("error-" + millis));
      byMillis.put(
          millis,
          Cli.ok("scenes", "--archive", archive, "--json").json().at("/synchrony/mean").asDouble());
    }
    System.out.println("Synchrony by the clocks' standard deviation in ms: " + byMillis);

    // A frequency f keeps exp(-(2 pi f error)²) of its correlation: at 5 Hz, 0.91 and 0.67.
    assertThat(byMillis.get(10) / byMillis.get(0)).isCloseTo(0.91, within(0.05));
    assertThat(byMillis.get(20) / byMillis.get(0)).isCloseTo(0.67, within(0.1));
    assertThat(byMillis.get(100) / byMillis.get(0)).isLessThan(0.1);
  }

  @Test
  void whoeverIsLeftOutIsNamedWithTheReason() {
    audience.add("anna", 100);
    audience.add("ben", 100);
    audience.add("loose", 100).loose(45, 100);
    audience.add("noisy", 100).noisy(40, 90);
    audience.add("early", 50);
    audience.add("late", 50).startsAfter = 50;
    audience.add("elsewhere", 100).room = "lobby";
    audience.mark("talk", 40, 100);

    JsonNode talk = scenes("--room", "studio").get("talk");

    List<String> leftOut = new ArrayList<>();
    talk.get("leftOut")
        .forEach(
            each ->
                leftOut.add(
                    each.get("participant").asText()
                        + ": "
                        + each.get("of").asText()
                        + ": "
                        + each.get("why").asText()));
    assertThat(leftOut)
        .contains(
            "early: asymmetry, band power: 16 % of the windows were usable (the session ended)",
            "late: everything: was not there when it began",
            "loose: asymmetry: 6 % of the windows were usable (lead off)",
            "noisy: asymmetry, band power: 15 % of the windows were usable (heavy noise)")
        .noneMatch(line -> line.matches("(anna|ben|elsewhere).*"));
    assertThat(talk.at("/asymmetry/people").asInt()).isEqualTo(2);
    assertThat(talk.at("/power/alpha/people").asInt()).isEqualTo(3);
    assertThat(talk.get("coverage").asDouble())
        .isCloseTo((2 + 4 / 59.0 + 9 / 59.0 + 1 / 6.0) / 5, within(1e-9));
  }

  @Test
  void aPersonWhoCameTwiceCountsOnce() {
    audience.add("anna", 60).leftGain = second -> second >= 30 ? 2 : 1;
    Audience.Person again = audience.add("anna", 60);
    again.startsAfter = 100;
    audience.mark("clip", 30, 60);
    audience.mark("clip", 130, 160);

    Cli result = Cli.ok("scenes", "--archive", audience.store(folder), "--json");

    assertThat(result.json().at("/asymmetry/people").asInt()).isOne();
    assertThat(result.json().at("/asymmetry/mean").asDouble()).isCloseTo(Math.log(2), within(0.35));
    assertThat(result.json().at("/asymmetry/low").isNull()).isTrue();
    assertThat(result.json().get("synchrony").isNull()).isTrue();
    assertThat(result.err()).contains("No scene has two people");
  }

  @Test
  void namesStayTextAndWhatNobodySawIsNamed() throws IOException {
    audience.add("anna", 60);
    audience.add("ben", 60);
    audience.add("real", 60).simulated = false;
    audience.mark("=cmd|<script>alert(1)</script>", 30, 50);
    audience.mark("credits", 200, 230);
    audience.store(folder);
    Path table = folder.resolve("scenes.csv");
    Path report = folder.resolve("report.html");

    Cli result =
        Cli.ok(
            "scenes",
            "--archive",
            folder,
            "--simulated-sessions",
            "--out",
            table,
            "--report",
            report);

    assertThat(result.err()).contains("seen by no one from a start to an end: 'credits'");
    assertThat(Files.readAllLines(table).get(1))
        .startsWith("\"'=cmd|<script>alert(1)</script>\",2,");
    assertThat(Files.readString(report)).contains("&lt;script&gt;").doesNotContain("<script");
    Cli real = Cli.ok("scenes", "--archive", folder, "--json");
    assertThat(real.json().get("people").asInt()).isOne();
    assertThat(real.err()).contains("The simulated sessions are left out");
    assertThat(Cli.refusal("scenes", "--archive", folder, "--room", "Studio"))
        .contains("no session in the room 'Studio'; its rooms are studio");
    assertThat(Cli.refusal("scenes", "--archive", folder, "--from", "2032-01-01"))
        .contains("has no session from 2032-01-01");
  }

  @Test
  void anotherModelIsAppliedAndItsOwnPeopleAreNamed() throws IOException {
    Study study = SimulatedPeople.study(3, 1);
    Path model = folder.resolve("model.json");
    ModelFile.write(model, Training.train(study, TrainingSettings.defaults(), Feedback.NONE));
    Path archive = Archives.of(study, folder.resolve("archive"));
    Path report = folder.resolve("report.html");

    Cli result =
        Cli.ok("scenes", "--archive", archive, "--model", model, "--json", "--report", report);

    Map<String, JsonNode> scenes = byName(result);
    assertThat(at(scenes, "happy", "/valence/mean")).isGreaterThan(0.5);
    assertThat(at(scenes, "sad", "/valence/mean")).isLessThan(-0.5);
    assertThat(at(scenes, "sad", "/shares/sad/mean")).isGreaterThan(0.7);
    assertThat(result.err()).contains("The model was trained on these people", "sim-study-1");
    assertThat(Files.readString(report)).contains("trained on these people", "chance is 0.333");
  }

  @Test
  void unrelatedRealRecordingsShowNoSynchrony() {
    List<Marker> markers = new ArrayList<>();
    for (int p = 0; p < 12; p++) {
      Path file = Checkout.recording("eegmat/Subject%02d_2.edf".formatted(p));
      String id = "s%02d".formatted(p);
      Archives.add(
          folder,
          new PlayedRecording(id, id, Recordings.source(file, ReadOptions.NONE), Feedback.NONE),
          60);
    }
    for (ArchivedSession session : Archive.open(folder).sessions()) {
      for (int s = 0; s < 5; s++) {
        Marker marker = new Audience(0).mark("part " + s, 0, 12);
        markers.add(
            Marker.newBuilder(marker).setSession(session.name()).setSample(6000L * s).build());
      }
    }
    Archives.add(folder, new EventTable<>(Topic.MARKERS), markers);

    List<JsonNode> scenes = Cli.ok("scenes", "--archive", folder, "--json").events();

    scenes.forEach(scene -> System.out.println("Unrelated recordings: " + scene.get("synchrony")));
    assertThat(scenes)
        .hasSize(5)
        .allMatch(scene -> scene.at("/synchrony/people").asInt() == 12)
        .allMatch(scene -> scene.at("/synchrony/correctedP").asDouble() > 0.05);
  }

  private Map<String, JsonNode> scenes(Object... flags) {
    List<Object> arguments = new ArrayList<>(List.of("scenes", "--json", "--archive"));
    arguments.add(audience.store(folder));
    arguments.addAll(List.of(flags));
    return byName(Cli.ok(arguments.toArray()));
  }

  private static Map<String, JsonNode> byName(Cli result) {
    Map<String, JsonNode> scenes = new LinkedHashMap<>();
    result.events().forEach(line -> scenes.put(line.get("scene").asText(), line));
    return scenes;
  }

  private static double at(Map<String, JsonNode> scenes, String scene, String path) {
    return scenes.get(scene).requiredAt(path).asDouble(Double.NaN);
  }

  private static List<String> clearDifferences(JsonNode scene) {
    List<String> clear = new ArrayList<>();
    for (JsonNode each : scene.get("differences")) {
      if (each.get("p").asDouble() < 0.05) {
        clear.add(each.get("measure").asText() + " " + each.get("minus").asText());
      }
    }
    return clear;
  }

  /** Normal draws, brought to a mean of 0 and a standard deviation of 1. */
  private static double[] standardised(int count) {
    SplittableRandom random = new SplittableRandom(3);
    double[] draws = IntStream.range(0, count).mapToDouble(i -> random.nextGaussian()).toArray();
    double mean = Arrays.stream(draws).average().orElseThrow();
    double squares = Arrays.stream(draws).map(x -> (x - mean) * (x - mean)).sum();
    return Arrays.stream(draws).map(x -> (x - mean) / Math.sqrt(squares / (count - 1))).toArray();
  }
}
