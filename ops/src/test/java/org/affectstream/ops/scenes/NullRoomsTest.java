package org.affectstream.ops.scenes;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.affectstream.analysis.scenes.SceneAnalysis;
import org.affectstream.analysis.scenes.SceneOptions;
import org.affectstream.core.audience.Findings;
import org.affectstream.core.audience.Measure;
import org.affectstream.core.audience.Scene;
import org.affectstream.core.base.Feedback;
import org.affectstream.store.Archive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** With nothing planted, from the samples on, each test must fire in about one room of twenty. */
class NullRoomsTest {
  private static final int ROOMS =
      Integer.parseInt(System.getenv().getOrDefault("AFFECT_NULL_ROOMS", "200"));

  @TempDir Path folder;

  @Test
  void eachTestFiresAtAboutItsLevel() {
    List<Findings> rooms = IntStream.range(0, ROOMS).parallel().mapToObj(this::room).toList();

    Map<String, Predicate<Findings>> tests = new TreeMap<>();
    for (Measure measure : List.of(Measure.ASYMMETRY, Measure.POWERS.get(2))) {
      tests.put(measure.key() + " interval", room -> first(room).estimate(measure).excludesZero());
      tests.put(measure.key() + " differences", room -> anyDifference(room, measure));
    }
    tests.put("synchrony p", room -> first(room).test().p() <= 0.05);
    tests.put(
        "synchrony corrected p",
        room -> room.scenes().stream().anyMatch(scene -> scene.test().correctedP() <= 0.05));
    tests.put("synchrony interval", room -> first(room).test().estimate().excludesZero());
    tests.put("synchrony differences", room -> anyDifference(room, Measure.SYNCHRONY));
    Map<String, Long> fired = new TreeMap<>();
    tests.forEach((name, test) -> fired.put(name, rooms.stream().filter(test).count()));
    System.out.println("Of " + ROOMS + " null rooms: " + fired);

    // A true level of 5 % lies within 2.6 standard deviations 99 times in 100: 2 to 18 of 200.
    double reach = 2.6 * Math.sqrt(ROOMS * 0.05 * 0.95);
    fired.forEach(
        (name, count) -> {
          // The jackknife doubles the variance of a correlation that is truly zero.
          boolean cautious = name.matches("synchrony (interval|differences)");
          assertThat(count.doubleValue())
              .as(name)
              .isBetween(cautious ? 0 : ROOMS * 0.05 - reach, ROOMS * 0.05 + reach);
        });
  }

  private Findings room(int seed) {
    Audience audience = new Audience(seed);
    IntStream.range(0, 6).forEach(person -> audience.add("p" + person, 36));
    audience.mark("baseline", 0, 12);
    IntStream.range(0, 3).forEach(s -> audience.mark("scene " + s, 12 + 8 * s, 20 + 8 * s));
    Archive archive = Archive.open(audience.store(folder.resolve("room-" + seed)));
    return SceneAnalysis.of(
        archive, archive.sessions(), SceneOptions.ofRoom("studio"), Feedback.NONE);
  }

  private static Scene first(Findings room) {
    return room.scenes().get(0);
  }

  private static boolean anyDifference(Findings room, Measure measure) {
    return room.differences().stream()
        .anyMatch(each -> each.measure().equals(measure) && each.p() <= 0.05);
  }
}
