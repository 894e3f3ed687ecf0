package org.affectstream.analysis.scenes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.affectstream.analysis.scenes.Stretches.Moment;
import org.affectstream.analysis.scenes.Stretches.Stretch;
import org.affectstream.core.audience.CorrelatedComponent;
import org.affectstream.core.audience.Estimate;
import org.affectstream.core.audience.Measure;
import org.affectstream.core.audience.Scene;
import org.affectstream.core.audience.Synchrony;
import org.affectstream.core.audience.Waveforms;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.signal.Channel;
import org.jspecify.annotations.Nullable;

/** The synchrony of every scene, through one component that all scenes share. */
final class SceneSynchrony {
  /*
   * Every fourth stretch of a scene is set aside to fit the component, and no stretch that overlaps
   * one of those is ever scored. Fitting on one half and scoring the other, and then the reverse,
   * would use more signal; but the two scores would depend on each other, and the shifts would no
   * longer show how far chance reaches.
   */

  /**
   * @param byPerson pseudo-values, for paired differences; empty for two people
   * @param test null for fewer than two people
   */
  record Outcome(
      Map<String, Double> byPerson,
      Scene.@Nullable SynchronyTest test,
      List<Scene.LeftOut> leftOut) {}

  private static final int FIT_EVERY = 4;

  /**
   * Beyond 12 runs of 16 stretches, more gain little. Runs are far quicker to read than a scatter.
   */
  private static final int FIT_RUNS = 12;

  private static final int FIT_RUN_LENGTH = 16;
  private static final int RESAMPLED_AT_ONCE = 8;

  /** A sitting with the common channels, which are at these indexes in it. */
  private record Viewer(Sitting sitting, int[] channels, List<Stretch> stretches) {}

  private record Scored(String person, Stretch stretch, float @Nullable [] spectrum) {}

  private final Feedback feedback;
  private final List<String> channelNames;
  private final List<Viewer> viewers = new ArrayList<>();
  private final Map<String, List<Scene.LeftOut>> leftOut = new HashMap<>();

  /** In order, those that at least two people saw. */
  private final Map<Moment, Integer> shared = new LinkedHashMap<>();

  private SceneSynchrony(List<Sitting> sittings, Feedback feedback) {
    this.feedback = feedback;
    channelNames = commonChannels(sittings);
    Map<List<String>, Integer> seen = new HashMap<>();
    for (Sitting sitting : sittings) {
      List<String> own = namesOf(sitting);
      List<Stretch> stretches = new ArrayList<>();
      for (Viewing viewing : sitting.viewings()) {
        String scene = viewing.showing().scene();
        int repeat = seen.merge(List.of(sitting.participant(), scene), 1, Integer::sum) - 1;
        for (int index = 0; index < viewing.stretches().length; index++) {
          stretches.add(new Stretch(scene, repeat, index, viewing.stretches()[index]));
        }
        if (!own.containsAll(channelNames)) {
          leaveOut(
              scene, sitting.participant(), "the headset lacks channels that most others have");
        }
      }
      if (own.containsAll(channelNames)) {
        viewers.add(
            new Viewer(sitting, channelNames.stream().mapToInt(own::indexOf).toArray(), stretches));
        stretches.forEach(stretch -> shared.merge(stretch.moment(), 1, Integer::sum));
      }
    }
    shared.values().removeIf(people -> people < 2);
  }

  /**
   * By scene; empty if no component can be fitted.
   *
   * @param outermost the scenes that lie inside no other
   */
  static Map<String, Outcome> of(List<Sitting> sittings, Set<String> outermost, Feedback feedback) {
    SceneSynchrony study = new SceneSynchrony(sittings, feedback);
    Map<Moment, Integer> fitted = study.chooseFitted(outermost);
    return study.fit(fitted).map(weights -> study.score(weights, fitted)).orElse(Map.of());
  }

  /**
   * Numbers the moments to fit on. They come from the nested scenes if those make up most of the
   * whole, since a stretch of the outer scene would overlap two of theirs.
   */
  private Map<Moment, Integer> chooseFitted(Set<String> outermost) {
    Map<Boolean, List<Moment>> byOuter =
        shared.keySet().stream()
            .filter(moment -> moment.index() % FIT_EVERY == 1)
            .collect(Collectors.partitioningBy(moment -> outermost.contains(moment.scene())));
    List<Moment> outer = byOuter.getOrDefault(true, List.of());
    List<Moment> inner = byOuter.getOrDefault(false, List.of());
    List<Moment> offered = 2 * inner.size() > outer.size() ? inner : outer;
    int step = Math.max(FIT_RUN_LENGTH, -Math.floorDiv(-offered.size(), FIT_RUNS));
    Map<Moment, Integer> chosen = new HashMap<>();
    for (int i = 0; i < offered.size(); i++) {
      if (i % step < FIT_RUN_LENGTH) {
        chosen.put(offered.get(i), i);
      }
    }
    return chosen;
  }

  /** A few people are read at once, and added in order, so that every run gives the same bits. */
  private Optional<double[]> fit(Map<Moment, Integer> fitted) {
    CorrelatedComponent component = new CorrelatedComponent(channelNames.size());
    int atOnce = Math.min(8, 2 * Runtime.getRuntime().availableProcessors());
    for (int from = 0; from < viewers.size(); from += atOnce) {
      int to = Math.min(viewers.size(), from + atOnce);
      viewers.subList(from, to).parallelStream()
          .map(viewer -> waveforms(viewer, fitted))
          .toList()
          .forEach(waveforms -> waveforms.forEach(component::add));
      feedback.progress("Fitting the shared component", to, viewers.size());
    }
    return component.weights();
  }

  private Map<Integer, double[][]> waveforms(Viewer viewer, Map<Moment, Integer> fitted) {
    Map<Integer, double[][]> found = new TreeMap<>();
    Stretches.read(
        viewer.sitting(),
        viewer.stretches().stream().filter(each -> fitted.containsKey(each.moment())).toList(),
        feedback,
        (stretch, window) -> {
          double[][] waveforms = Waveforms.ofChannels(window.select(viewer.channels()));
          if (waveforms != null) {
            found.put(Objects.requireNonNull(fitted.get(stretch.moment())), waveforms);
          }
        });
    return found;
  }

  private Map<String, Outcome> score(double[] weights, Map<Moment, Integer> fitted) {
    AtomicInteger done = new AtomicInteger();
    Map<String, List<Scored>> byScene =
        viewers.parallelStream()
            .map(
                viewer -> {
                  List<Scored> scored = spectra(viewer, weights, fitted);
                  feedback.progress("Correlating", done.incrementAndGet(), viewers.size());
                  return scored;
                })
            .toList()
            .stream()
            .flatMap(List::stream)
            .collect(
                Collectors.groupingBy(
                    each -> each.stretch().scene(), LinkedHashMap::new, Collectors.toList()));
    Map<String, Map<String, float[][]>> people = new LinkedHashMap<>();
    byScene.forEach((scene, scored) -> people.put(scene, arrange(scene, scored)));
    people.values().removeIf(spectra -> spectra.size() < 2);
    List<String> scenes = List.copyOf(people.keySet());
    List<Map<String, float[][]>> spectra = List.copyOf(people.values());
    List<Synchrony> found =
        IntStream.range(0, scenes.size())
            .parallel()
            .mapToObj(s -> Synchrony.of(List.copyOf(spectra.get(s).values()), s))
            .toList();
    double[] corrected = Synchrony.correctedP(found);
    Map<String, Outcome> outcomes = new HashMap<>();
    leftOut.forEach((scene, who) -> outcomes.put(scene, new Outcome(Map.of(), null, who)));
    for (int s = 0; s < scenes.size(); s++) {
      outcomes.put(
          scenes.get(s), outcome(scenes.get(s), spectra.get(s), found.get(s), corrected[s]));
    }
    return outcomes;
  }

  /** An entry for each stretch that may be scored, with no spectrum if it was lost or unusable. */
  private List<Scored> spectra(Viewer viewer, double[] weights, Map<Moment, Integer> fitted) {
    NavigableSet<Long> taken = new TreeSet<>();
    viewer.stretches().stream()
        .filter(stretch -> fitted.containsKey(stretch.moment()))
        .forEach(stretch -> taken.add(stretch.firstSample()));
    // Neighbours share a sample or two when a device runs slow.
    long reach = viewer.sitting().layout().samples(0.99 * Waveforms.SECONDS);
    List<Stretch> wanted =
        viewer.stretches().stream()
            .filter(stretch -> shared.containsKey(stretch.moment()))
            .filter(s -> taken.subSet(s.firstSample() - reach, s.firstSample() + reach).isEmpty())
            .toList();
    Map<Stretch, float[]> spectra = new HashMap<>();
    Map<Stretch, double[]> mixed = new LinkedHashMap<>();
    double rate = viewer.sitting().layout().rate();
    Stretches.read(
        viewer.sitting(),
        wanted,
        feedback,
        (stretch, window) -> {
          mixed.compute(
              stretch, (key, none) -> Waveforms.mixed(window.select(viewer.channels()), weights));
          if (mixed.size() == RESAMPLED_AT_ONCE) {
            moveToSpectra(mixed, rate, spectra);
          }
        });
    moveToSpectra(mixed, rate, spectra);
    String person = viewer.sitting().participant();
    return wanted.stream().map(each -> new Scored(person, each, spectra.get(each))).toList();
  }

  private static void moveToSpectra(
      Map<Stretch, double[]> mixed, double rate, Map<Stretch, float[]> spectra) {
    if (!mixed.isEmpty()) {
      double[][] waveforms = Waveforms.ofMixed(mixed.values().toArray(double[][]::new), rate);
      int next = 0;
      for (Stretch stretch : mixed.keySet()) {
        float[] spectrum = Synchrony.spectrum(waveforms[next++]);
        if (spectrum != null) {
          spectra.put(stretch, spectrum);
        }
      }
      mixed.clear();
    }
  }

  /** By person, of shape [moments][spectrum]; without those who have too few. */
  private Map<String, float[][]> arrange(String scene, List<Scored> scored) {
    Map<Moment, Integer> places = new HashMap<>();
    scored.forEach(each -> places.putIfAbsent(each.stretch().moment(), places.size()));
    Map<String, float[][]> people = new TreeMap<>();
    for (Scored each : scored) {
      float[][] own = people.computeIfAbsent(each.person(), unused -> new float[places.size()][]);
      if (each.spectrum() != null) {
        own[places.getOrDefault(each.stretch().moment(), 0)] = each.spectrum();
      }
    }
    for (String person : List.copyOf(people.keySet())) {
      long usable = Arrays.stream(people.get(person)).filter(Objects::nonNull).count();
      if (usable < Tally.LEAST_COVERAGE * places.size()) {
        people.remove(person);
        leaveOut(scene, person, 100 * usable / places.size() + " % of the stretches were usable");
      }
    }
    return people;
  }

  private Outcome outcome(
      String scene, Map<String, float[][]> people, Synchrony synchrony, double correctedP) {
    double[] values = synchrony.byPerson();
    List<String> names = List.copyOf(people.keySet());
    Map<String, Double> byPerson = new TreeMap<>();
    IntStream.range(0, values.length).forEach(p -> byPerson.put(names.get(p), values[p]));
    return new Outcome(
        byPerson,
        new Scene.SynchronyTest(
            values.length == 0
                ? new Estimate(synchrony.mean(), null, null, people.size())
                : Estimate.of(values),
            synchrony.p(),
            correctedP,
            Waveforms.SECONDS * people.values().iterator().next().length),
        leftOut.getOrDefault(scene, List.of()));
  }

  private void leaveOut(String scene, String person, String why) {
    leftOut
        .computeIfAbsent(scene, unused -> new ArrayList<>())
        .add(new Scene.LeftOut(person, Measure.SYNCHRONY.words(), why));
  }

  /**
   * Those that all have, if they are at least half of the commonest headset's; or else that one's.
   */
  private static List<String> commonChannels(List<Sitting> sittings) {
    List<List<String>> all = sittings.stream().map(SceneSynchrony::namesOf).toList();
    List<String> commonest =
        Collections.max(all, Comparator.comparingInt(names -> Collections.frequency(all, names)))
            .stream()
            .distinct()
            .toList();
    List<String> everyones =
        commonest.stream()
            .filter(name -> all.stream().allMatch(own -> own.contains(name)))
            .toList();
    return 2 * everyones.size() >= commonest.size() ? everyones : commonest;
  }

  private static List<String> namesOf(Sitting sitting) {
    return sitting.layout().channels().stream().map(Channel::name).toList();
  }
}
