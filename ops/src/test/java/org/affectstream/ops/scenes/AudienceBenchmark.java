package org.affectstream.ops.scenes;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.session.WindowStamp;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.Quality;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.ops.archive.Archives;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.events.WindowEvents;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.ValenceEvent;
import org.affectstream.store.folder.ArchiveFormat;
import org.affectstream.store.folder.Draft;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.SampleTable;
import org.affectstream.store.table.Table;
import org.affectstream.web.WebOptions;
import org.affectstream.web.WebStage;
import org.affectstream.web.experiment.Experiment;

/**
 * Measures scenes and review on an archive of made-up noise, in files of 30 s as the store writes
 * them, with a scene every five minutes. Run each step as a process of its own.
 *
 * <pre>
 * AudienceBenchmark write DIR PEOPLE MINUTES CHANNELS RATE
 * AudienceBenchmark scenes DIR [FLAG...]
 * AudienceBenchmark review DIR
 * </pre>
 */
public final class AudienceBenchmark {
  private static final int FILE_SECONDS = 30;
  private static final int CHUNKS_A_SECOND = 16;
  private static final SplittableRandom RANDOM = new SplittableRandom(1);

  private AudienceBenchmark() {}

  public static void main(String[] arguments) throws IOException {
    Locale.setDefault(Locale.ROOT);
    Path archive = Path.of(arguments[1]);
    List<String> rest = Stream.of(arguments).skip(2).toList();
    switch (arguments[0]) {
      case "write" -> write(archive, rest.stream().mapToInt(Integer::parseInt).toArray());
      case "scenes" -> scenes(archive, rest);
      case "review" -> review(archive);
      default -> throw new IllegalArgumentException("say write, scenes or review");
    }
    System.exit(0);
  }

  private static void scenes(Path archive, List<String> flags) throws IOException {
    long started = System.nanoTime();
    Path report = archive.resolve("scenes.html");
    Cli result =
        Cli.ok(
            Stream.concat(
                    Stream.of("scenes", "--archive", archive, "--json", "--report", report),
                    flags.stream())
                .toArray());
    System.out.printf(
        "%d scenes of %s people: %.1f s, %.1f s of CPU, report %d KB, %s%n",
        result.events().size(),
        result.events().get(0).at("/synchrony/people"),
        (System.nanoTime() - started) / 1e9,
        cpu().toMillis() / 1e3,
        Files.size(report) >> 10,
        Files.readAllLines(Path.of("/proc/self/status")).stream()
            .filter(line -> line.startsWith("VmHWM"))
            .toList());
  }

  /** Each opening is by a new server, so nothing is cached; only the first has cold code too. */
  private static void review(Path archive) throws IOException {
    for (int round = 1; round <= 3; round++) {
      try (WebStage web =
          WebStage.start(
              TestCluster.shared().settings(),
              archive,
              WebOptions.local(Experiment.withPlaceholders()))) {
        web.awaitRunning(TestCluster.PATIENCE);
        String view = web.url() + "api/review/view?id=s0&name=emotion";
        timed("opening " + round, web.url() + "api/review?id=s0", view);
        for (int seconds : round < 3 ? new int[0] : new int[] {3600, 600, 70, 10, 1}) {
          timed("zoom to " + seconds + " s", view + "&from=3000&to=" + (3000 + seconds));
        }
      }
    }
  }

  private static void timed(String what, String... urls) throws IOException {
    long started = System.nanoTime();
    Duration before = cpu();
    long bytes = 0;
    for (String url : urls) {
      try (InputStream in = URI.create(url).toURL().openStream()) {
        bytes += in.readAllBytes().length;
      }
    }
    System.out.printf(
        "%s: %.2f s, %.2f s of CPU, %d KB%n",
        what,
        (System.nanoTime() - started) / 1e9,
        cpu().minus(before).toMillis() / 1e3,
        bytes >> 10);
  }

  private static Duration cpu() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }

  private static void write(Path archive, int... sizes) {
    int seconds = 60 * sizes[1];
    List<Channel> channels = new ArrayList<>();
    for (int c = 0; c < sizes[2]; c++) {
      channels.add(Channel.unlimited("E" + c, c < 8 ? Site.HEADSET.get(c) : null, 0.05));
    }
    Layout layout = new Layout(sizes[3], channels);
    List<SessionInfo> people =
        IntStream.range(0, sizes[0])
            .mapToObj(p -> new SessionInfo("h" + p, "s" + p, "p" + p, true, layout, "studio"))
            .toList();
    ArchiveFormat.create(archive);
    IntStream.range(0, seconds / FILE_SECONDS)
        .forEach(
            file -> {
              int from = file * FILE_SECONDS;
              int windows = Math.min(FILE_SECONDS, seconds - 1 - from);
              store(
                  archive,
                  SampleTable.INSTANCE,
                  people,
                  FILE_SECONDS * CHUNKS_A_SECOND,
                  (person, i) -> chunk(person, from * CHUNKS_A_SECOND + i, seconds));
              store(
                  archive,
                  new EventTable<>(Topic.BANDS),
                  people,
                  windows,
                  (person, i) -> bands(person, from + i));
              store(
                  archive,
                  new EventTable<>(Topic.EMOTION),
                  people,
                  windows,
                  (person, i) -> emotion(person, from + i));
              store(
                  archive,
                  new EventTable<>(Topic.VALENCE),
                  people,
                  windows,
                  (person, i) -> valence(emotion(person, from + i)));
            });
    List<Marker> markers = new ArrayList<>();
    for (int start = 0; start < seconds; start += 300) {
      markers.add(new Audience(0).mark("scene " + start / 300, Math.max(30, start), start + 300));
    }
    Archives.add(archive, new EventTable<>(Topic.MARKERS), markers);
  }

  private static <R> void store(
      Path archive,
      Table<R> table,
      List<SessionInfo> people,
      int count,
      BiFunction<SessionInfo, Integer, R> record) {
    TopicFolder<R> topic = new TopicFolder<>(archive, table);
    try (Draft<R> draft = topic.draft()) {
      people.forEach(
          person ->
              draft.write(
                  IntStream.range(0, count).mapToObj(i -> record.apply(person, i)).toList()));
      draft.finish(Map.of());
      topic.append(draft, Map.of(), ledger -> ledger);
    }
  }

  private static Chunk chunk(SessionInfo person, int number, int seconds) {
    int length = (int) person.layout().rate() / CHUNKS_A_SECOND;
    int[] counts = new int[length * person.layout().channels().size()];
    Arrays.setAll(counts, i -> RANDOM.nextInt(512));
    long first = (long) number * length;
    return new Chunk(
        person,
        SampleBlock.ofCounts(first, timeOf(person, first), length, counts),
        number + 1 == seconds * CHUNKS_A_SECOND);
  }

  private static BandsEvent bands(SessionInfo person, int second) {
    int channels = person.layout().channels().size();
    double[][] power =
        Stream.generate(() -> RANDOM.doubles(channels, 1, 20).toArray())
            .limit(5)
            .toArray(double[][]::new);
    long first = person.layout().samples(second);
    return WindowEvents.bands(
        new WindowStamp(person, first, (int) person.layout().samples(2), timeOf(person, first)),
        new BandEnergies(power, Collections.nCopies(channels, Quality.GOOD)));
  }

  private static EmotionEvent emotion(SessionInfo person, int second) {
    long first = person.layout().samples(second);
    double happy = RANDOM.nextDouble();
    Map<String, Double> probabilities = Map.of("happy", happy, "sad", 1 - happy);
    return EmotionEvent.newBuilder()
        .setHeadset(person.headset())
        .setSession(person.session())
        .setParticipant(person.participant())
        .setFirstSample(first)
        .setLength((int) person.layout().samples(2))
        .setRate(person.layout().rate())
        .setTime(Times.instant(timeOf(person, first)))
        .setSimulated(true)
        .setModel("m")
        .setModelName("emotion")
        .setStatus("OK")
        .setLabel(happy > 0.5 ? "happy" : "sad")
        .setProbabilities(probabilities)
        .setSmoothedProbabilities(probabilities)
        .build();
  }

  private static ValenceEvent valence(EmotionEvent emotion) {
    ValenceEvent event = new ValenceEvent();
    for (var field : event.getSchema().getFields()) {
      boolean shared = emotion.getSchema().getField(field.name()) != null;
      event.put(field.pos(), shared ? emotion.get(field.name()) : RANDOM.nextDouble(-1, 1));
    }
    return event;
  }

  private static long timeOf(SessionInfo person, long sample) {
    return Times.micros(Audience.START) + person.layout().micros(sample);
  }
}
