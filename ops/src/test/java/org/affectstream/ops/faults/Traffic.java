package org.affectstream.ops.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.producer.play.Playable;
import org.affectstream.producer.play.Player;
import org.affectstream.producer.send.Outlet;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.affectstream.runtime.cluster.TopicReader;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serializer;

/**
 * Simulated headsets that hold one session after another, with now and then a record that cannot be
 * read. Tick n always sends the same records.
 */
final class Traffic implements AutoCloseable {
  static final int HEADSETS = 4;
  static final int TICKS_PER_SECOND = 16;
  static final int PAST_THE_BASELINE = 36 * TICKS_PER_SECOND;

  static final String GARBAGE = "garbage ";

  private static final String ROOM = "studio";
  private static final Instant START = Instant.parse("2024-05-04T09:00:00Z");
  private static final int GARBAGE_EVERY = 20 * TICKS_PER_SECOND;
  private static final List<List<SampleChunk>> SESSIONS = sessions();

  private final ClientSettings settings;
  private final boolean newHeadsetEachSession;
  private final Serializer<SampleChunk> chunks;
  private final Serializer<Marker> markers;
  private final Producer<String, byte[]> producer;
  private final AtomicReference<Exception> failure = new AtomicReference<>();
  private final AtomicInteger ticks = new AtomicInteger();
  private final List<Outcome.Line> sent = Collections.synchronizedList(new ArrayList<>());
  private final AtomicInteger acknowledged = new AtomicInteger();
  private volatile boolean briefSessions;
  private volatile int schemaId;
  private volatile boolean stopping;
  private Thread pacer;

  Traffic(ClientSettings settings, boolean newHeadsetEachSession) {
    Properties patient = new Properties();
    patient.put("delivery.timeout.ms", String.valueOf(Integer.MAX_VALUE));
    this.settings = settings;
    this.newHeadsetEachSession = newHeadsetEachSession;
    this.chunks = settings.serde(Topic.SAMPLES).serializer();
    this.markers = settings.serde(Topic.MARKERS).serializer();
    this.producer = new KafkaProducer<>(settings.producerProperties(patient));
  }

  /** Sends at full speed, up to this tick. */
  void sendUpTo(int end) {
    while (ticks.get() < end) {
      send(ticks.getAndIncrement());
    }
  }

  /** Goes on in the background, this many times faster than life, until closed. */
  void flow(int speed) {
    long started = System.nanoTime();
    int first = ticks.get();
    pacer =
        new Thread(
            () -> {
              while (!stopping) {
                sendUpTo(
                    first + (int) ((System.nanoTime() - started) / 1e9 * speed * TICKS_PER_SECOND));
                LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1) / TICKS_PER_SECOND);
              }
            });
    pacer.setUncaughtExceptionHandler((thread, e) -> failure.set(new IllegalStateException(e)));
    pacer.start();
  }

  /** From now on, chunks name this version of their schema. */
  void useSchema(int id) {
    schemaId = id;
  }

  /** From now on, each second also brings a session of 3 s on a new headset. Half never end. */
  void addBriefSessions() {
    briefSessions = true;
  }

  /** Sends a faulty producer's chunks among the others. */
  void misbehave(Random random) {
    for (SampleChunk chunk : FaultyProducer.chunks(SESSIONS.get(0), "f" + ticks.get(), random)) {
      send(chunk);
    }
  }

  /** Every record that has been sent, of both topics. */
  List<Outcome.Line> sent() {
    return List.copyOf(sent);
  }

  /** One window's worth of a new session in the room, after all that has been sent. */
  List<SampleChunk> lastSession() {
    return IntStream.range(0, 2 * TICKS_PER_SECOND)
        .mapToObj(
            i ->
                SampleChunk.newBuilder(SESSIONS.get(0).get(i))
                    .setSession("last")
                    .setRoom(ROOM)
                    .setTime(timeOf(ticks.get() + TICKS_PER_SECOND + i))
                    .build())
        .toList();
  }

  /** The headsets share one clock, as those of a room do. */
  private static Instant timeOf(int tick) {
    return START.plusNanos(1_000_000_000L * tick / TICKS_PER_SECOND);
  }

  int acknowledged() {
    return acknowledged.get();
  }

  /** The records that the topics now hold, as {@link #sent} gives them. */
  static List<Outcome.Line> on(ClientSettings settings, Topic<?> topic) {
    List<Outcome.Line> lines = new ArrayList<>();
    var markers = settings.serde(Topic.MARKERS).deserializer();
    forEachRecord(
        settings,
        topic,
        record ->
            lines.add(
                topic.equals(Topic.SAMPLES)
                    ? Outcome.ofSample(record.value())
                    : Outcome.line(markers.deserialize(record.topic(), record.value()))));
    return lines;
  }

  /** Sends again what one prefix's topics hold, to another's. */
  @SuppressWarnings("FutureReturnValueIgnored") // A lost record would show in the comparison.
  static void copy(ClientSettings from, ClientSettings to) {
    try (Producer<String, byte[]> copier =
        new KafkaProducer<>(to.producerProperties(new Properties()))) {
      for (Topic<?> topic : List.of(Topic.SAMPLES, Topic.MARKERS)) {
        forEachRecord(
            from,
            topic,
            record ->
                copier.send(
                    new ProducerRecord<>(
                        to.topic(topic), null, record.timestamp(), record.key(), record.value())));
      }
    }
  }

  private static void forEachRecord(
      ClientSettings settings, Topic<?> topic, Consumer<ConsumerRecord<String, byte[]>> each) {
    try (TopicReader reader = new TopicReader(settings)) {
      reader.follow(List.of(topic), true);
      reader.catchUp(TestCluster.PATIENCE, each);
      assertThat(reader.caughtUp()).isTrue();
    }
  }

  /** Returns once the broker has everything. */
  @Override
  public void close() throws InterruptedException {
    stopping = true;
    if (pacer != null) {
      pacer.join();
    }
    producer.close(Duration.ofSeconds(30));
    assertThat(failure.get()).isNull();
  }

  private void sendBriefSession(int number) {
    List<SampleChunk> start = SESSIONS.get(0).subList(0, 3 * TICKS_PER_SECOND);
    for (int i = 0; i < start.size(); i++) {
      send(
          SampleChunk.newBuilder(start.get(i))
              .setHeadset("brief-" + number)
              .setSession("brief-" + number)
              .setLast(number % 2 == 0 && i == start.size() - 1)
              .build());
    }
  }

  private void send(int tick) {
    if (briefSessions && tick % TICKS_PER_SECOND == 0) {
      sendBriefSession(tick / TICKS_PER_SECOND);
    }
    for (List<SampleChunk> session : SESSIONS) {
      int number = tick / session.size();
      SampleChunk chunk = SampleChunk.newBuilder(session.get(tick % session.size())).build();
      chunk.setSession(chunk.getHeadset() + "-" + number);
      chunk.setHeadset(newHeadsetEachSession ? chunk.getSession() : chunk.getHeadset());
      chunk.setTime(timeOf(tick));
      chunk.setRoom(ROOM);
      send(chunk);
      if (tick % GARBAGE_EVERY == 100) {
        Marker note =
            Marker.newBuilder()
                .setHeadset(chunk.getHeadset())
                .setKind(MarkerKind.NOTE)
                .setTime(chunk.getTime())
                .setText("tick " + tick)
                .build();
        send(
            Topic.MARKERS,
            chunk.getHeadset(),
            markers.serialize(settings.topic(Topic.MARKERS), note),
            Outcome.line(note));
        byte[] garbage =
            (GARBAGE + chunk.getHeadset() + " " + tick).getBytes(StandardCharsets.UTF_8);
        send(Topic.SAMPLES, chunk.getHeadset(), garbage, Outcome.ofSample(garbage));
      }
    }
  }

  private void send(SampleChunk chunk) {
    byte[] bytes = chunks.serialize(settings.topic(Topic.SAMPLES), chunk);
    if (schemaId != 0) {
      ByteBuffer.wrap(bytes).putInt(1, schemaId);
    }
    send(Topic.SAMPLES, chunk.getHeadset(), bytes, Outcome.line(Chunk.of(chunk)));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback hears of a failure.
  private void send(Topic<?> topic, String key, byte[] value, Outcome.Line line) {
    sent.add(line);
    producer.send(
        new ProducerRecord<>(settings.topic(topic), key, value),
        (stored, error) -> {
          failure.compareAndSet(null, error);
          acknowledged.incrementAndGet();
        });
  }

  /** One session for each headset, of different lengths, so that they end at different times. */
  private static List<List<SampleChunk>> sessions() {
    List<List<SampleChunk>> sessions = new ArrayList<>();
    for (Playable headset : SimulatedPeople.premadeHeadsets(HEADSETS, 7)) {
      List<SampleChunk> session = new ArrayList<>();
      Outlet collector =
          new Outlet() {
            @Override
            public void send(SampleChunk chunk) {
              session.add(chunk);
            }

            @Override
            public void send(Marker marker) {}
          };
      try (Player player = new Player(List.of(headset), collector)) {
        player.sendBaselines();
        player.play(20 + 13 * sessions.size(), Player.FULL_SPEED);
      }
      sessions.add(session);
    }
    return sessions;
  }
}
