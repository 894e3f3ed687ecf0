package org.affectstream.store.upkeep;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.runtime.events.DeadLetters;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.DeadLetter;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.schemas.avro.SampleChunk;
import org.affectstream.store.Archive;
import org.affectstream.store.DuckDb;
import org.affectstream.store.Signals;
import org.affectstream.store.session.ChunkCursor;
import org.affectstream.store.session.Extent;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.SampleTable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UpkeepTest {
  private static final SessionInfo ANNA = Signals.session("../a b/..", "anna");
  private static final SessionInfo BEN = Signals.session("s2", "ben");
  private static final EventTable<EmotionEvent> EMOTION = new EventTable<>(Topic.EMOTION);

  @TempDir Path folder;
  private final List<Path> sampleFiles = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** Anna for 30 s and Ben for 20, in files of 10 s. */
  @BeforeEach
  void fill() {
    for (int second = 0; second < 30; second += 10) {
      List<Chunk> chunks = new ArrayList<>(Signals.chunks(ANNA, second, second + 10, second == 20));
      if (second < 20) {
        chunks.addAll(Signals.chunks(BEN, second, second + 10, second == 10));
      }
      sampleFiles.add(Signals.store(folder, SampleTable.INSTANCE, chunks));
      Signals.store(
          folder, EMOTION, List.of(Signals.emotion(ANNA, second), Signals.emotion(BEN, second)));
    }
  }

  @Test
  void compactingKeepsEveryRecord() {
    Compaction done = Compaction.run(folder, warnings::add);

    assertThat(List.of(done.filesBefore(), done.filesAfter())).containsExactly(6, 2);
    assertThat(chunksOf(ANNA)).isEqualTo(Signals.text(Signals.chunks(ANNA, 0, 30, true)));
    assertThat(chunksOf(BEN)).isEqualTo(Signals.text(Signals.chunks(BEN, 0, 20, true)));
    assertThat(Verification.of(folder, Feedback.NONE).records()).containsEntry("emotion", 6L);
    assertThat(Verification.of(folder, Feedback.NONE).faults()).isEmpty();
    assertThat(warnings).isEmpty();
  }

  @Test
  void aDamagedFileIsNamedAndTheRestStayReadable() throws IOException {
    Path damaged = sampleFiles.get(1);
    Files.write(damaged, Arrays.copyOf(Files.readAllBytes(damaged), 500));

    Extent extent = Archive.open(folder, warnings::add).session(ANNA.session()).extent();
    assertThat(List.of(extent.samples(), (long) extent.gaps())).containsExactly(20L * 256, 1L);
    assertThat(warnings)
        .singleElement()
        .asString()
        .startsWith(damaged + ": is damaged: it is cut short");
    assertThat(Verification.of(folder, Feedback.NONE).faults())
        .singleElement()
        .asString()
        .startsWith(damaged.toString());
    assertThat(Compaction.run(folder, Feedback.NONE).filesAfter()).isEqualTo(3);
    assertThat(damaged).exists();
    assertThat(Erasure.run(folder, "ben", Feedback.NONE).unreadable()).hasSize(1);
  }

  @Test
  void whatIsStoredTwiceIsAFaultAndIsReadOnce() {
    Signals.store(folder, SampleTable.INSTANCE, Signals.chunks(ANNA, 5, 15, false));
    Signals.store(folder, EMOTION, List.of(Signals.emotion(BEN, 20)));

    assertThat(chunksOf(ANNA)).isEqualTo(Signals.text(Signals.chunks(ANNA, 0, 30, true)));
    assertThat(Verification.of(folder, Feedback.NONE).faults())
        .hasSize(2)
        .allMatch(fault -> fault.contains("stored twice"));
  }

  @Test
  void aForgottenParticipantIsGoneFromEveryFolder() throws SQLException {
    Signals.store(
        folder,
        new EventTable<>(Topic.MARKERS),
        List.of(
            Signals.marker(ANNA.headset(), MarkerKind.NOTE, 5).setText("hers").build(),
            Signals.marker("*", MarkerKind.STIMULUS, 25).setText("only she saw it").build(),
            Signals.marker(ANNA.headset(), MarkerKind.NEW_SESSION, -1)
                .setParticipant("anna")
                .build(),
            Signals.marker("*", MarkerKind.NOTE, 5).setText("for the room").build()));
    Signals.store(
        folder,
        new EventTable<>(Topic.DEAD_LETTERS),
        List.of(
            letterOf(ANNA),
            letterOf(BEN),
            DeadLetters.of("features", "t", 0, 0, null, new byte[] {0, 0, 0, 0, 1, 9, 9}, "junk")));

    assertThat(Erasure.run(folder, "anna", Feedback.NONE).records())
        .containsEntry("samples", 30 * 16L);

    assertThat(
            DuckDb.query(
                folder,
                "SELECT DISTINCT participant FROM read_parquet(['samples/*', 'emotion/*'], union_by_name = true)"))
        .containsExactly("ben");
    assertThat(DuckDb.query(folder, "SELECT text FROM 'markers/*.parquet'"))
        .containsExactly("for the room");
    assertThat(DuckDb.query(folder, "SELECT reason FROM 'dead-letters/*.parquet'"))
        .containsExactly("ben", "junk");
    assertThat(chunksOf(BEN)).isEqualTo(Signals.text(Signals.chunks(BEN, 0, 20, true)));
    assertThat(Erasure.isKnown(Archive.open(folder), "anna")).isFalse();
  }

  private static DeadLetter letterOf(SessionInfo session) {
    SampleChunk chunk = Chunks.toChunk(session, Signals.chunk(session, 0, 4, false).block(), false);
    byte[] value =
        ClientSettings.offline()
            .serde(Topic.SAMPLES)
            .serializer()
            .serialize("affect.samples", chunk);
    return DeadLetters.of("features", "affect.samples", 0, 0, null, value, session.participant());
  }

  private List<String> chunksOf(SessionInfo session) {
    List<Chunk> chunks = new ArrayList<>();
    try (ChunkCursor cursor =
        Archive.open(folder).session(session.session()).chunks(warnings::add)) {
      for (Chunk chunk = cursor.next(); chunk != null; chunk = cursor.next()) {
        chunks.add(chunk);
      }
    }
    return Signals.text(chunks);
  }
}
