package org.affectstream.store.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.runtime.events.DeadLetters;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Activation;
import org.affectstream.schemas.avro.ActivationStep;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.schemas.avro.ModelEvent;
import org.affectstream.schemas.avro.ModelPart;
import org.affectstream.store.DuckDb;
import org.affectstream.store.Signals;
import org.affectstream.store.folder.StoredFile;
import org.affectstream.store.folder.TopicFolder;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TablesTest {
  private static final SessionInfo ANNA = Signals.session("s1", "anna");

  @TempDir Path archive;

  @Test
  void chunksComeBackAsTheyWereSent() {
    List<Chunk> sent = new ArrayList<>(Signals.chunks(ANNA, 0, 200, false));
    sent.add(
        new Chunk(ANNA, Signals.chunk(ANNA, 60_000, 5, false).block().movedTo(60_000, 17), false));
    sent.add(
        new Chunk(
            ANNA,
            Signals.chunk(ANNA, 60_005, 1, false).block().withLeadOff(new boolean[] {false, true}),
            false));
    sent.add(
        new Chunk(
            ANNA,
            SampleBlock.ofValues(60_006, 3, 2, new double[] {0.1, Double.NaN, -0.0, 1e300}),
            false));
    sent.add(
        new Chunk(
            ANNA,
            SampleBlock.ofCounts(
                60_008,
                4,
                2,
                new int[] {Integer.MIN_VALUE, Integer.MAX_VALUE, 0, Integer.MIN_VALUE}),
            false));
    sent.add(Signals.chunk(ANNA, 60_010, 0, true));
    Signals.store(archive, SampleTable.INSTANCE, sent);

    assertThat(Signals.text(Signals.readAll(archive, SampleTable.INSTANCE)))
        .isEqualTo(Signals.text(sent));
  }

  @Test
  void eachSessionCanBeTakenFromAFileOfMany() {
    List<SessionInfo> sessions =
        IntStream.range(0, 60).mapToObj(i -> Signals.session("s" + i, "p" + i)).toList();
    EventTable<EmotionEvent> emotion = new EventTable<>(Topic.EMOTION);
    Function<SessionInfo, List<EmotionEvent>> events =
        session -> IntStream.range(0, 100).mapToObj(i -> Signals.emotion(session, i)).toList();
    Path samplesFile =
        Signals.store(
            archive,
            SampleTable.INSTANCE,
            sessions.stream()
                .flatMap(session -> Signals.chunks(session, 0, 20, true).stream())
                .toList());
    Path eventsFile =
        Signals.store(
            archive,
            emotion,
            sessions.stream().flatMap(session -> events.apply(session).stream()).toList());

    try (StoredFile<Chunk> samples =
            new TopicFolder<>(archive, SampleTable.INSTANCE).open(samplesFile);
        StoredFile<EmotionEvent> emotions = new TopicFolder<>(archive, emotion).open(eventsFile)) {
      for (SessionInfo session : sessions) {
        assertThat(Signals.text(samples.read(samples.rowsOf(session.session()))))
            .isEqualTo(Signals.text(Signals.chunks(session, 0, 20, true)));
        assertThat(emotions.read(emotions.rowsOf(session.session())))
            .isEqualTo(events.apply(session));
      }
    }
  }

  @Test
  void eventsOfEveryShapeComeBack() {
    Instant time = Times.instant(Signals.START + 1);
    assertComesBack(
        Topic.MARKERS,
        Signals.marker("*", MarkerKind.RATING, 1)
            .setRatings(Map.of("valence", 7.0))
            .setSample(4L)
            .build());
    assertComesBack(Topic.BANDS, bands());
    assertComesBack(
        Topic.DEAD_LETTERS, DeadLetters.of("store", "t", 1, 2, null, new byte[] {0, -1}, "why"));
    assertComesBack(
        Topic.MODELS,
        new ModelEvent(
            time,
            new ModelPart("m", 0, 1, ByteBuffer.wrap(new byte[] {1, 2})),
            new Activation(
                "valence", null, List.of(new ActivationStep(time, "PROMOTED", "m", "{}")))));
  }

  @Test
  void duckDbReadsTheFoldersAsTheyAre() throws SQLException {
    Signals.store(archive, SampleTable.INSTANCE, Signals.chunks(ANNA, 0, 100, false));
    Signals.store(archive, SampleTable.INSTANCE, Signals.chunks(ANNA, 100, 101, true));
    Signals.store(archive, new EventTable<>(Topic.EMOTION), List.of(Signals.emotion(ANNA, 256)));
    Signals.store(archive, new EventTable<>(Topic.BANDS), List.of(bands()));
    Signals.store(
        archive,
        new EventTable<>(Topic.MARKERS),
        List.of(Signals.marker("*", MarkerKind.NOTE, 1).setText("é").build()));
    long sum =
        LongStream.range(0, 101 * 256).map(i -> Signals.count(0, i) + Signals.count(1, i)).sum();

    assertThat(
            DuckDb.query(
                archive,
                "SELECT sum(length), sum(list_sum(counts)), bool_or(last) FROM 'samples/*.parquet'"))
        .containsExactly(101 * 256 + "|" + sum + "|true");
    assertThat(
            DuckDb.query(
                archive,
                "SELECT counts[length + 3], channels[1].site, channels[2].maximum, epoch_us(chunkTimes[2]) FROM 'samples/*.parquet' WHERE firstSample = 0"))
        .containsExactly(Signals.count(1, 2) + "|Fp1|null|" + (Signals.START + 62_500));
    assertThat(
            DuckDb.query(
                archive,
                "SELECT probabilities['positive'], flags[1], epoch_us(time) FROM 'emotion/*.parquet'"))
        .containsExactly("0.75|BLINK|" + (Signals.START + 1_000_000));
    assertThat(
            DuckDb.query(
                archive,
                "SELECT power['alpha'][2], asymmetry['alpha']['F3-F4'] FROM 'bands/*.parquet'"))
        .containsExactly("2.0|-0.5");
    assertThat(DuckDb.query(archive, "SELECT kind, text, label FROM 'markers/*.parquet'"))
        .containsExactly("NOTE|é|null");
  }

  @Test
  void signalOf24BitsTakesLessRoomThanBdf() throws IOException {
    // Each channel has its own offset of up to 100 mV, and 100 µV of white noise, in 22 nV steps.
    Random random = new Random(1);
    List<Chunk> chunks = new ArrayList<>();
    for (int i = 0; i < 30 * 16; i++) {
      int[] counts = new int[32];
      Arrays.setAll(
          counts, at -> (at < 16 ? 4_400_000 : -4_400_000) + (int) (4500 * random.nextGaussian()));
      chunks.add(
          new Chunk(
              ANNA, SampleBlock.ofCounts(i * 16L, Signals.START + i * 62_500L, 16, counts), false));
    }
    assertThat(Files.size(Signals.store(archive, SampleTable.INSTANCE, chunks)))
        .isLessThan(3L * 2 * 256 * 30);
  }

  private <V extends SpecificRecord> void assertComesBack(Topic<V> topic, V event) {
    Signals.store(archive, new EventTable<>(topic), List.of(event, event));
    assertThat(Signals.readAll(archive, new EventTable<>(topic))).containsExactly(event, event);
  }

  private static BandsEvent bands() {
    return BandsEvent.newBuilder()
        .setHeadset("h")
        .setSession("s1")
        .setParticipant("anna")
        .setFirstSample(0)
        .setLength(512)
        .setRate(256)
        .setTime(Times.instant(Signals.START))
        .setSimulated(true)
        .setSites(List.of("F3", "F4"))
        .setPower(Map.of("alpha", List.of(1.0, 2.0)))
        .setEntropy(Map.of())
        .setAsymmetry(Map.of("alpha", Map.of("F3-F4", -0.5), "beta", Map.of()))
        .setQuality(List.of("GOOD", "GOOD"))
        .build();
  }
}
