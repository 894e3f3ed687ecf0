package org.affectstream.analysis.windows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.RunningMean;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.session.OfflineSession;
import org.affectstream.core.session.SessionResults;
import org.affectstream.core.session.WindowFeatures;
import org.affectstream.core.session.WindowStamp;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.core.signal.Quality;
import org.affectstream.runtime.events.WindowEvents;
import org.affectstream.runtime.events.WindowResult;
import org.affectstream.schemas.Numbers;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.FeaturesEvent;
import org.affectstream.schemas.avro.ValenceEvent;
import org.affectstream.store.Archive;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.table.EventTable;
import org.jspecify.annotations.Nullable;

/** Gives a session's windows in order, with samples counted as its events count them. */
public final class SessionWindows {
  private static final Map<String, Quality> QUALITIES =
      Stream.of(Quality.values()).collect(Collectors.toMap(Quality::name, Function.identity()));

  private static final Set<String> BAND_FIELDS =
      Set.of("firstSample", "length", "time", "power", "quality");
  private static final Set<String> EMOTION_FIELDS =
      Set.of("firstSample", "length", "model", "modelName", "status", "label", "probabilities");
  private static final Set<String> VALENCE_FIELDS =
      Set.of("firstSample", "model", "valence", "smoothedValence");

  private record Key(String model, long firstSample) {}

  private SessionWindows() {}

  /** The archived ones; or computed ones, if the features stage never saw the session. */
  public static List<BandWindow> bands(
      Archive archive, ArchivedSession session, Feedback feedback) {
    List<BandWindow> windows = new ArrayList<>();
    int channels = session.info().layout().channels().size();
    archive.events(
        new EventTable<>(Topic.BANDS, BAND_FIELDS),
        session,
        event -> window(event, channels).ifPresent(windows::add));
    if (windows.isEmpty()) {
      long origin = session.extent().firstSample();
      compute(
          session,
          List.of(),
          feedback,
          (stamp, energies) -> {
            long first = origin + stamp.firstSample();
            windows.add(new BandWindow(first, first + stamp.length(), stamp.time(), energies));
          },
          event -> {});
    }
    windows.sort(Comparator.comparingLong(BandWindow::firstSample));
    return windows;
  }

  /** The archived results, by the models' names. */
  public static Map<String, List<ResultWindow>> results(Archive archive, ArchivedSession session) {
    Map<Key, ValenceEvent> valences = new HashMap<>();
    archive.events(
        new EventTable<>(Topic.VALENCE, VALENCE_FIELDS),
        session,
        event -> valences.put(new Key(event.getModel(), event.getFirstSample()), event));
    Map<String, List<ResultWindow>> byName = new TreeMap<>();
    archive.events(
        new EventTable<>(Topic.EMOTION, EMOTION_FIELDS),
        session,
        event ->
            byName
                .computeIfAbsent(event.getModelName(), unused -> new ArrayList<>())
                .add(
                    ResultWindow.of(
                        event, valences.get(new Key(event.getModel(), event.getFirstSample())))));
    byName.values().forEach(list -> list.sort(Comparator.comparingLong(ResultWindow::firstSample)));
    return byName;
  }

  /** What the model would have given, had it been active throughout. It reads all the samples. */
  public static List<ResultWindow> resultsUnder(
      Model model, ArchivedSession session, Feedback feedback) {
    List<ResultWindow> windows = new ArrayList<>();
    AtomicReference<@Nullable RunningMean> mean = new AtomicReference<>();
    compute(
        session,
        List.of(model),
        feedback,
        (stamp, energies) -> {},
        features -> {
          features.setFirstSample(features.getFirstSample() + session.extent().firstSample());
          WindowResult result = WindowResult.of(features, model, mean.get());
          mean.set(result.mean());
          windows.add(ResultWindow.of(result.emotion(), result.valence()));
        });
    return windows;
  }

  /** The index of the first of the ordered windows that starts at or after the sample. */
  public static <W> int firstFrom(List<W> windows, ToLongFunction<W> start, long sample) {
    int low = 0;
    int high = windows.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (start.applyAsLong(windows.get(middle)) < sample) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The median number of samples from one of the ordered windows to the next; at least 1. */
  public static <W> long usualStep(List<W> windows, ToLongFunction<W> start) {
    long[] steps = new long[Math.max(0, windows.size() - 1)];
    Arrays.setAll(
        steps, i -> start.applyAsLong(windows.get(i + 1)) - start.applyAsLong(windows.get(i)));
    Arrays.sort(steps);
    return steps.length == 0 ? 1 : Math.max(1, steps[steps.length / 2]);
  }

  /** An unknown word, as a later release might write, counts as unusable. */
  public static List<Quality> qualities(List<String> words) {
    return words.stream().map(word -> QUALITIES.getOrDefault(word, Quality.NON_FINITE)).toList();
  }

  /** Anyone can write to the topic, so an event that does not fit its session is passed over. */
  private static Optional<BandWindow> window(BandsEvent event, int channels) {
    double[][] power =
        Band.CLASSIC.stream()
            .map(band -> Numbers.doubles(event.getPower().getOrDefault(band.name(), List.of())))
            .toArray(double[][]::new);
    if (event.getQuality().size() != channels
        || Stream.of(power).anyMatch(band -> band.length != channels)) {
      return Optional.empty();
    }
    return Optional.of(
        new BandWindow(
            event.getFirstSample(),
            event.getFirstSample() + event.getLength(),
            Times.micros(event.getTime()),
            new BandEnergies(power, qualities(event.getQuality()))));
  }

  private static void compute(
      ArchivedSession session,
      List<Model> models,
      Feedback feedback,
      BiConsumer<WindowStamp, BandEnergies> bands,
      Consumer<FeaturesEvent> features) {
    try (Recording recording = session.open(feedback)) {
      OfflineSession.run(
          recording,
          session.info(),
          models,
          new SessionResults() {
            @Override
            public boolean wantsBands() {
              return models.isEmpty();
            }

            @Override
            public void bands(WindowStamp stamp, BandEnergies energies) {
              bands.accept(stamp, energies);
            }

            @Override
            public void features(WindowStamp stamp, Model model, WindowFeatures found) {
              features.accept(WindowEvents.features(stamp, model, found));
            }
          });
    }
  }
}
