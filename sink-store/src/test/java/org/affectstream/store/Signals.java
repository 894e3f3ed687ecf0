package org.affectstream.store;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.store.folder.ArchiveFormat;
import org.affectstream.store.folder.Draft;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.table.Table;

/** Made-up sessions, and archives of them, for tests. */
public final class Signals {
  public static final long START = 1_700_000_000_000_000L;

  private Signals() {}

  public static SessionInfo session(String id, String participant) {
    List<Channel> channels =
        List.of(
            new Channel("EEG Fp1", Site.of("Fp1"), 0.0223, 1.5, -8_388_608, 8_388_607),
            Channel.unlimited("aux", null, 2));
    return new SessionInfo(
        "headset of " + participant, id, participant, true, new Layout(256, channels));
  }

  /** The value that channel c has at a sample. */
  public static int count(int channel, long sample) {
    return (int) ((sample * 7919 + channel * 1_000_003L) % 16_000_000) - 8_000_000;
  }

  public static Chunk chunk(SessionInfo session, long first, int length, boolean last) {
    int[] counts = new int[2 * length];
    Arrays.setAll(counts, i -> count(i / length, first + i % length));
    return new Chunk(
        session,
        SampleBlock.ofCounts(first, START + session.layout().micros(first), length, counts),
        last);
  }

  /** Chunks of 16 samples, over these seconds. */
  public static List<Chunk> chunks(
      SessionInfo session, int fromSecond, int toSecond, boolean ends) {
    return IntStream.range(fromSecond * 16, toSecond * 16)
        .mapToObj(i -> chunk(session, i * 16L, 16, ends && i == toSecond * 16 - 1))
        .toList();
  }

  /** Adds one file to the archive, as the sink would. */
  public static <R> Path store(Path archive, Table<R> table, List<R> records) {
    ArchiveFormat.create(archive);
    TopicFolder<R> folder = new TopicFolder<>(archive, table);
    List<Path> before = folder.files();
    try (Draft<R> draft = folder.draft()) {
      records.stream()
          .collect(Collectors.groupingBy(table::sessionOf, TreeMap::new, Collectors.toList()))
          .values()
          .forEach(draft::write);
      draft.finish(Map.of());
      folder.append(draft, Map.of(), ledger -> ledger);
    }
    return folder.files().stream().filter(file -> !before.contains(file)).findFirst().orElseThrow();
  }

  public static <R> List<R> readAll(Path archive, Table<R> table) {
    List<R> records = new ArrayList<>();
    new TopicFolder<>(archive, table)
        .forEachFile(Feedback.NONE, file -> records.addAll(file.read(file.allRows())));
    return records;
  }

  /** Chunks in a form that compares by value. */
  public static List<String> text(List<Chunk> chunks) {
    return chunks.stream()
        .map(chunk -> Chunks.toChunk(chunk.session(), chunk.block(), chunk.last()).toString())
        .toList();
  }

  public static EmotionEvent emotion(SessionInfo session, long first) {
    return EmotionEvent.newBuilder()
        .setHeadset(session.headset())
        .setSession(session.session())
        .setParticipant(session.participant())
        .setFirstSample(first)
        .setLength(512)
        .setRate(256)
        .setTime(Times.instant(START + session.layout().micros(first)))
        .setSimulated(true)
        .setModel("m1")
        .setModelName("valence")
        .setStatus("OK")
        .setFlags(List.of("BLINK"))
        .setLabel("positive")
        .setProbabilities(Map.of("positive", 0.75, "negative", 0.25))
        .build();
  }

  public static Marker.Builder marker(String headset, MarkerKind kind, double second) {
    return Marker.newBuilder()
        .setHeadset(headset)
        .setKind(kind)
        .setTime(Times.instant(START + Math.round(second * 1e6)));
  }
}
