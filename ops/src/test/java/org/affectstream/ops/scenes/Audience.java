package org.affectstream.ops.scenes;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.ops.archive.Archives;
import org.affectstream.producer.send.Outlet;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.store.folder.ArchiveFormat;
import org.affectstream.store.folder.Draft;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.SampleTable;

/** Made-up people in a room, written straight to an archive, with whatever effects are planted. */
public final class Audience {
  public static final Instant START = Instant.parse("2031-05-04T09:00:00Z");
  public static final double RATE = 128;
  static final Layout LAYOUT =
      new Layout(
          RATE,
          Site.listOf("Fp1", "Fp2", "O1", "O2").stream()
              .map(site -> Channel.unlimited(site.name(), site, 0.01))
              .toList());

  /** What a shared response gives at each site. */
  private static final double[] RESPONSE = {0.2, 0.2, 1, 0.8};

  /** One person's sitting. The functions take the seconds since its start. */
  public static final class Person {
    final String id;
    final double seconds;
    double startsAfter;
    double clockSpeed = 1;
    boolean simulated = true;
    String room = "studio";
    DoubleUnaryOperator leftGain = second -> 1;
    DoubleUnaryOperator response = second -> 0;
    DoubleUnaryOperator hiss = second -> 0;
    DoublePredicate loose = second -> false;
    DoublePredicate lost = second -> false;

    Person(String id, double seconds) {
      this.id = id;
      this.seconds = seconds;
    }

    /** Fp1 is off from one second to another. */
    public Person loose(double from, double to) {
      loose = second -> second >= from && second < to;
      return this;
    }

    public Person lost(double from, double to) {
      lost = second -> second >= from && second < to;
      return this;
    }

    public Person noisy(double from, double to) {
      hiss = second -> second >= from && second < to ? 60 : 0;
      return this;
    }
  }

  private final SplittableRandom random;
  private final List<Person> people = new ArrayList<>();
  private final List<Marker> markers = new ArrayList<>();

  public Audience(long seed) {
    random = new SplittableRandom(seed);
  }

  public Person add(String id, double seconds) {
    people.add(new Person(id, seconds));
    return people.get(people.size() - 1);
  }

  /** A trial for the room, this many seconds after {@link #START}. */
  public Marker mark(String label, double from, double to) {
    markers.add(
        Marker.newBuilder()
            .setHeadset("*")
            .setRoom("studio")
            .setKind(MarkerKind.TRIAL)
            .setLabel(label)
            .setTime(START.plusMillis(Math.round(1000 * from)))
            .setDuration(to - from)
            .build());
    return markers.get(markers.size() - 1);
  }

  public Path store(Path archive) {
    ArchiveFormat.create(archive);
    TopicFolder<Chunk> topic = new TopicFolder<>(archive, SampleTable.INSTANCE);
    try (Draft<Chunk> draft = topic.draft()) {
      people.forEach(person -> draft.write(chunks(person, random.split())));
      draft.finish(Map.of());
      topic.append(draft, Map.of(), ledger -> ledger);
    }
    Archives.add(archive, new EventTable<>(Topic.MARKERS), markers);
    return archive;
  }

  /** Sends the people's chunks, in place of storing them. */
  public void send(Outlet outlet) {
    people.stream()
        .flatMap(person -> chunks(person, random.split()).stream())
        .forEach(
            chunk -> outlet.send(Chunks.toChunk(chunk.session(), chunk.block(), chunk.last())));
  }

  /** A signal of 2 to 8 Hz that never repeats, for everyone to respond with. */
  static DoubleUnaryOperator stimulus(long seed, double microvolts) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] hertz = random.doubles(20, 2, 8).toArray();
    double[] phases = random.doubles(20, 0, 2 * Math.PI).toArray();
    return second -> {
      double sum = 0;
      for (int k = 0; k < hertz.length; k++) {
        sum += Math.sin(2 * Math.PI * hertz[k] * second + phases[k]);
      }
      return microvolts * sum / Math.sqrt(hertz.length / 2.0);
    };
  }

  /** Slow noise at each site and in common, an alpha rhythm on each side, and an offset. */
  private static List<Chunk> chunks(Person person, SplittableRandom random) {
    SessionInfo session =
        new SessionInfo(
            "seat-" + person.id,
            person.id + "-" + (int) person.startsAfter,
            person.id,
            person.simulated,
            LAYOUT,
            person.room);
    double turn = 2 * Math.PI * random.nextDouble(9.5, 11) / RATE;
    double strength = random.nextDouble(0.6, 1.6);
    double[] slow = new double[5];
    double[][] alpha = new double[2][2];
    List<Chunk> chunks = new ArrayList<>();
    int length = (int) RATE;
    for (int first = -length; first < person.seconds * RATE; first += length) {
      int[] counts = new int[4 * length];
      for (int i = 0; i < length; i++) {
        double second = (first + i) / RATE / person.clockSpeed;
        slow[4] = 0.97 * slow[4] + 2 * random.nextGaussian();
        for (double[] side : alpha) {
          double next = 2 * 0.97 * Math.cos(turn) * side[0] - 0.97 * 0.97 * side[1];
          side[1] = side[0];
          side[0] = next + random.nextGaussian();
        }
        double response = person.response.applyAsDouble(second);
        double hiss = person.hiss.applyAsDouble(second);
        for (int c = 0; c < 4; c++) {
          slow[c] = 0.9 * slow[c] + 2 * random.nextGaussian();
          double own = strength * (slow[c] + slow[4] + alpha[c % 2][0]);
          double microvolts =
              500 * c
                  + own * (c == 0 ? person.leftGain.applyAsDouble(second) : 1)
                  + RESPONSE[c] * response
                  + (hiss == 0 ? 0 : hiss * random.nextGaussian());
          counts[c * length + i] = (int) Math.round(100 * microvolts);
        }
      }
      double second = first / RATE / person.clockSpeed;
      if (first >= 0 && !person.lost.test(second)) {
        long time = Times.micros(START) + Math.round(1e6 * (person.startsAfter + second));
        SampleBlock block = SampleBlock.ofCounts(first, time, length, counts);
        boolean[] off =
            person.loose.test(second) ? new boolean[] {true, false, false, false} : new boolean[0];
        chunks.add(
            new Chunk(session, block.withLeadOff(off), first + length >= person.seconds * RATE));
      }
    }
    return chunks;
  }
}
