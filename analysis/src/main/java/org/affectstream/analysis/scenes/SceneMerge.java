package org.affectstream.analysis.scenes;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.audience.Measure;
import org.affectstream.core.audience.Scene;
import org.affectstream.core.base.Feedback;
import org.jspecify.annotations.Nullable;

/** Joins the sittings by the scenes' names, averaging within each person first. */
final class SceneMerge {
  private static final String MODEL_RESULTS = "the model's results";

  private final List<String> participants;
  private final boolean anyResults;

  /** From scene, in the order first met, to person to their viewings. */
  private final Map<String, Map<String, List<Viewing>>> viewings = new LinkedHashMap<>();

  private final Map<String, Scene.Nesting> nesting = new HashMap<>();
  private final Set<String> outermost = new HashSet<>();

  private SceneMerge(List<Sitting> sittings, List<String> participants) {
    this.participants = participants;
    anyResults = sittings.stream().anyMatch(sitting -> !sitting.models().isEmpty());
    // Whoever saw the most sets the order, which one who left early could not.
    sittings.stream()
        .sorted(Comparator.comparingInt(sitting -> -sitting.viewings().size()))
        .forEach(this::take);
    nesting.keySet().removeAll(outermost);
  }

  /**
   * @param participants all who were there, whether or not they saw a scene
   */
  static List<Scene> of(List<Sitting> sittings, List<String> participants, Feedback feedback) {
    SceneMerge merge = new SceneMerge(sittings, participants);
    Map<String, SceneSynchrony.Outcome> synchrony =
        SceneSynchrony.of(sittings, merge.outermost, feedback);
    return merge.viewings.entrySet().stream()
        .map(scene -> merge.scene(scene.getKey(), scene.getValue(), synchrony.get(scene.getKey())))
        .toList();
  }

  private void take(Sitting sitting) {
    long slack = sitting.layout().samples(0.1);
    Showing outer = null;
    for (Viewing viewing : sitting.viewings()) {
      Showing showing = viewing.showing();
      viewings
          .computeIfAbsent(showing.scene(), unused -> new TreeMap<>())
          .computeIfAbsent(sitting.participant(), unused -> new ArrayList<>())
          .add(viewing);
      if (outer != null && outer.holds(showing.firstSample(), showing.endSample() - slack)) {
        double seconds = (showing.firstSample() - outer.firstSample()) / sitting.layout().rate();
        nesting.putIfAbsent(showing.scene(), new Scene.Nesting(outer.scene(), seconds));
      } else {
        outer = showing;
        if (!nesting.containsKey(showing.scene())) {
          outermost.add(showing.scene());
        }
      }
    }
  }

  private Scene scene(
      String name, Map<String, List<Viewing>> people, SceneSynchrony.@Nullable Outcome synchrony) {
    double seconds =
        people.values().stream()
            .flatMap(List::stream)
            .mapToDouble(Viewing::seconds)
            .max()
            .orElse(0);
    Map<Measure, Map<String, Double>> values = new LinkedHashMap<>();
    Map<Measure, Map<String, float[]>> curves = new HashMap<>();
    Set<Scene.LeftOut> leftOut = new LinkedHashSet<>();
    double coverage = 0;
    for (String person : participants) {
      List<Viewing> own = people.get(person);
      if (own == null) {
        leftOut.add(new Scene.LeftOut(person, "everything", "was not there when it began"));
        continue;
      }
      double completeness =
          own.stream().mapToDouble(Viewing::seconds).sum()
              / own.stream().mapToDouble(each -> each.cut() ? seconds : each.seconds()).sum();
      Tally sound = own.stream().map(Viewing::sound).reduce(Tally::absorb).orElseThrow();
      coverage += sound.coverage(completeness) / people.size();
      Map<Measure, Tally> tallies = tallies(own);
      if (anyResults && tallies.keySet().stream().noneMatch(Measure::isShare)) {
        boolean refused = sound.coverage(completeness) == 0;
        String why = refused ? sound.shortfall(completeness) : "no model saw this session";
        leftOut.add(new Scene.LeftOut(person, MODEL_RESULTS, why));
      }
      tallies.forEach(
          (measure, tally) -> {
            if (tally.coverage(completeness) < Tally.LEAST_COVERAGE) {
              leftOut.add(
                  new Scene.LeftOut(person, kindOf(measure), tally.shortfall(completeness)));
              return;
            }
            values.computeIfAbsent(measure, unused -> new TreeMap<>()).put(person, tally.mean());
            if (tally.keepsCurve()) {
              curves.computeIfAbsent(measure, unused -> new TreeMap<>()).put(person, tally.curve());
            }
          });
    }
    if (synchrony != null) {
      leftOut.addAll(synchrony.leftOut());
      if (!synchrony.byPerson().isEmpty()) {
        values.put(Measure.SYNCHRONY, synchrony.byPerson());
      }
    }
    return new Scene(
        name,
        seconds,
        people.size(),
        Math.min(1, coverage),
        values,
        curves,
        nesting.get(name),
        synchrony == null ? null : synchrony.test(),
        joined(leftOut.stream()));
  }

  private static Map<Measure, Tally> tallies(List<Viewing> own) {
    Map<Measure, Tally> tallies = new LinkedHashMap<>();
    own.forEach(
        viewing ->
            viewing
                .tallies()
                .forEach((measure, tally) -> tallies.merge(measure, tally, Tally::absorb)));
    return tallies;
  }

  private static String kindOf(Measure measure) {
    if (Measure.POWERS.contains(measure)) {
      return "band power";
    }
    return measure.equals(Measure.ASYMMETRY) ? "asymmetry" : MODEL_RESULTS;
  }

  /** One entry for each person and reason. */
  private static List<Scene.LeftOut> joined(Stream<Scene.LeftOut> leftOut) {
    return List.copyOf(
        leftOut
            .sorted(Comparator.comparing(Scene.LeftOut::participant))
            .collect(
                Collectors.toMap(
                    each -> List.of(each.participant(), each.why()),
                    each -> each,
                    (one, other) ->
                        new Scene.LeftOut(
                            one.participant(), one.of() + ", " + other.of(), one.why()),
                    LinkedHashMap::new))
            .values());
  }
}
