package org.affectstream.analysis.scenes;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.affectstream.analysis.windows.BandWindow;
import org.affectstream.analysis.windows.ResultWindow;
import org.affectstream.analysis.windows.SessionWindows;
import org.affectstream.core.audience.Measure;
import org.affectstream.core.audience.RestingBands;
import org.affectstream.core.audience.Waveforms;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.core.signal.BaselineSearch;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.Quality;
import org.affectstream.store.label.MarkedTrial;
import org.affectstream.store.label.Timeline;
import org.affectstream.store.session.ArchivedSession;

/** Measures one session's showings. A window counts in a showing if it lies wholly inside it. */
final class SittingReader {
  /** 30 s hold this many windows of 2 s, one a second. */
  private static final int RESTING_WINDOWS = BaselineSearch.SECONDS_NEEDED - 1;

  private final ArchivedSession session;
  private final Layout layout;
  private final List<BandWindow> bands;
  private final List<ResultWindow> results;
  private final List<BandWindow> resting;
  private final RestingBands rest;
  private final Set<String> labels = new TreeSet<>();
  private final boolean hasValence;
  private final long resultHop;

  private SittingReader(Timeline timeline, List<BandWindow> bands, List<ResultWindow> results) {
    session = timeline.session();
    layout = session.info().layout();
    this.bands = bands;
    this.results = results;
    resting = resting(timeline, bands);
    rest = new RestingBands(layout, resting.stream().map(BandWindow::energies).toList());
    results.forEach(window -> labels.addAll(window.probabilities().keySet()));
    hasValence = results.stream().anyMatch(window -> !Double.isNaN(window.valence()));
    resultHop = SessionWindows.usualStep(results, ResultWindow::firstSample);
  }

  static Sitting read(
      Timeline timeline,
      List<Showing> showings,
      List<BandWindow> bands,
      List<ResultWindow> results) {
    SittingReader reader = new SittingReader(timeline, bands, results);
    ArchivedSession session = timeline.session();
    return new Sitting(
        session.info().participant(),
        session,
        session.info().layout(),
        session.extent().firstSample(),
        showings.stream().map(reader::view).toList(),
        new TreeSet<>(results.stream().map(ResultWindow::model).toList()),
        timeline.trials().stream().noneMatch(MarkedTrial::isBaseline)
            && showings.stream().anyMatch(showing -> reader.restsIn(showing)));
  }

  /** The marked baselines; or else, as live, the first 30 usable seconds within the first 120. */
  private static List<BandWindow> resting(Timeline timeline, List<BandWindow> bands) {
    List<MarkedTrial> marked = timeline.trials().stream().filter(MarkedTrial::isBaseline).toList();
    List<BandWindow> calm =
        bands.stream().filter(w -> !RestingBands.isDrowned(w.energies().quality())).toList();
    if (!marked.isEmpty()) {
      return calm.stream()
          .filter(
              window ->
                  marked.stream()
                      .anyMatch(
                          rest ->
                              window.firstSample() >= rest.firstSample()
                                  && window.endSample() <= rest.endSample()))
          .toList();
    }
    ArchivedSession session = timeline.session();
    List<BandWindow> opening =
        calm.stream()
            .takeWhile(w -> session.secondsAt(w.endSample()) <= BaselineSearch.SECONDS_SEARCHED)
            .toList();
    List<BandWindow> sound =
        opening.stream().filter(w -> RestingBands.isSound(w.energies().quality())).toList();
    // With one dead electrode no window is sound, but the other channels still have a rest.
    return (sound.size() < RestingBands.FEWEST_WINDOWS ? opening : sound)
        .stream().limit(RESTING_WINDOWS).toList();
  }

  private boolean restsIn(Showing showing) {
    return resting.stream().anyMatch(w -> showing.holds(w.firstSample(), w.endSample()));
  }

  private Viewing view(Showing showing) {
    Map<Measure, Tally> tallies = new LinkedHashMap<>();
    Tally sound = tallyBands(showing, tallies);
    return new Viewing(
        showing,
        showing.length() / layout.rate(),
        showing.endSample() >= session.extent().endSample(),
        tallies,
        results.isEmpty() ? sound : tallyResults(showing, tallies),
        stretches(showing));
  }

  private Tally tallyBands(Showing showing, Map<Measure, Tally> tallies) {
    long possible =
        fitting(
            showing,
            bands.isEmpty() ? 0 : bands.get(0).firstSample(),
            BandEnergies.WINDOWING.length(layout.rate()),
            BandEnergies.WINDOWING.hop(layout.rate()));
    Tally sound = tally(possible, false);
    Tally asymmetry = tally(possible, true);
    List<Tally> powers = Measure.POWERS.stream().map(unused -> tally(possible, false)).toList();
    String noAsymmetry =
        RestingBands.frontalPairs(layout.sites()).isEmpty()
            ? "no frontal pair of sites"
            : "no usable baseline";
    for (BandWindow window : from(bands, BandWindow::firstSample, showing)) {
      if (window.endSample() <= showing.endSample()) {
        int second = secondOf(window.firstSample(), showing);
        List<Quality> quality = window.energies().quality();
        Quality worst = quality.stream().max(Comparator.naturalOrder()).orElseThrow();
        String fault = worst.usable() ? "heavy noise" : words(worst.name());
        sound.add(second, RestingBands.isSound(quality) ? 1 : Double.NaN, fault);
        asymmetry.add(
            second, rest.asymmetry(window.energies()), rest.hasAsymmetry() ? fault : noAsymmetry);
        double[] power = rest.power(window.energies());
        for (int b = 0; b < power.length; b++) {
          powers.get(b).add(second, power[b], rest.hasPower() ? fault : "no usable baseline");
        }
      }
    }
    tallies.put(Measure.ASYMMETRY, asymmetry);
    for (int b = 0; b < powers.size(); b++) {
      tallies.put(Measure.POWERS.get(b), powers.get(b));
    }
    return sound;
  }

  private Tally tallyResults(Showing showing, Map<Measure, Tally> tallies) {
    List<ResultWindow> near = from(results, ResultWindow::firstSample, showing);
    ResultWindow typical = (near.isEmpty() ? results : near).get(0);
    long possible =
        fitting(
            showing, typical.firstSample(), typical.endSample() - typical.firstSample(), resultHop);
    Tally sound = tally(possible, false);
    Tally valence = tally(possible, false);
    Tally smoothed = tally(possible, true);
    Map<String, Tally> shares = new LinkedHashMap<>();
    labels.forEach(label -> shares.put(label, tally(possible, false)));
    for (ResultWindow window : near) {
      if (window.endSample() <= showing.endSample()) {
        int second = secondOf(window.firstSample(), showing);
        String fault = window.isOk() ? "" : words(window.status());
        sound.add(second, window.isOk() ? 1 : Double.NaN, fault);
        valence.add(second, window.valence(), fault);
        smoothed.add(second, window.smoothedValence(), fault);
        shares.forEach(
            (label, tally) ->
                tally.add(
                    second,
                    !window.isOk() ? Double.NaN : label.equals(window.label()) ? 1 : 0,
                    fault));
      }
    }
    if (hasValence) {
      tallies.put(Measure.VALENCE, valence);
      tallies.put(Measure.SMOOTHED_VALENCE, smoothed);
    }
    shares.forEach((label, tally) -> tallies.put(Measure.shareOf(label), tally));
    return sound;
  }

  /** Each band window says when one sample was taken, which is all the clock that is needed. */
  private long[] stretches(Showing showing) {
    List<BandWindow> clock = from(bands, BandWindow::firstSample, showing);
    long length = layout.samples(Waveforms.SECONDS);
    if (clock.isEmpty()) {
      return new long[0];
    }
    BandWindow first = clock.get(0);
    long start = first.time() - layout.micros(first.firstSample() - showing.firstSample());
    LongStream.Builder starts = LongStream.builder();
    int tick = 0;
    for (long k = 0; k <= 2 * showing.length() / length; k++) {
      long time = start + Math.round(k * Waveforms.SECONDS * 1e6);
      while (tick + 1 < clock.size() && clock.get(tick + 1).time() <= time) {
        tick++;
      }
      long sample =
          clock.get(tick).firstSample() + layout.samples((time - clock.get(tick).time()) / 1e6);
      // Marked lengths are a frame or so short of the round number that was meant.
      if (sample + length > showing.endSample() + length / 20) {
        break;
      }
      starts.add(sample);
    }
    return starts.build().toArray();
  }

  private int secondOf(long sample, Showing showing) {
    return (int) ((sample - showing.firstSample()) / layout.rate());
  }

  private static Tally tally(long possible, boolean keepsCurve) {
    Tally tally = new Tally(keepsCurve);
    tally.expect(possible);
    return tally;
  }

  /** How many windows of a grid, on which one starts at that sample, lie within the showing. */
  private static long fitting(Showing showing, long oneStart, long length, long hop) {
    long last = Math.floorDiv(showing.endSample() - length - oneStart, hop);
    long before = Math.floorDiv(showing.firstSample() - 1 - oneStart, hop);
    return Math.max(0, last - before);
  }

  /** Those that start within the showing. */
  private static <W> List<W> from(List<W> windows, ToLongFunction<W> start, Showing showing) {
    return windows.subList(
        SessionWindows.firstFrom(windows, start, showing.firstSample()),
        SessionWindows.firstFrom(windows, start, showing.endSample()));
  }

  private static String words(String constant) {
    return constant.toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
