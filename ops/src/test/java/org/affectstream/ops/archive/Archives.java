package org.affectstream.ops.archive;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.study.Study;
import org.affectstream.producer.play.Playable;
import org.affectstream.producer.play.PlayedParticipant;
import org.affectstream.producer.play.Player;
import org.affectstream.producer.send.Outlet;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.SampleChunk;
import org.affectstream.store.folder.ArchiveFormat;
import org.affectstream.store.folder.Draft;
import org.affectstream.store.folder.TopicFolder;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.SampleTable;
import org.affectstream.store.table.Table;

/** Makes archives without a broker, as the sink would. */
public final class Archives {
  private Archives() {}

  /** Each participant's rows as one session, with their markers. */
  public static Path of(Study study, Path folder) {
    for (Playable participant : PlayedParticipant.allOf(study, Feedback.NONE)) {
      add(folder, participant, Player.TO_THE_END);
    }
    return folder;
  }

  /** Adds a session of at most this many seconds. */
  public static void add(Path folder, Playable headset, double seconds) {
    List<Chunk> chunks = new ArrayList<>();
    List<Marker> markers = new ArrayList<>();
    Outlet collector =
        new Outlet() {
          @Override
          public void send(SampleChunk chunk) {
            chunks.add(Chunk.of(chunk));
          }

          @Override
          public void send(Marker marker) {
            markers.add(marker);
          }
        };
    try (Player player = new Player(List.of(headset), collector)) {
      player.play(seconds, Player.FULL_SPEED);
    }
    add(folder, SampleTable.INSTANCE, chunks);
    add(folder, new EventTable<>(Topic.MARKERS), markers);
  }

  /** Adds one file, of one session's records. */
  public static <R> void add(Path folder, Table<R> table, List<R> records) {
    ArchiveFormat.create(folder);
    TopicFolder<R> topic = new TopicFolder<>(folder, table);
    try (Draft<R> draft = topic.draft()) {
      draft.write(records);
      draft.finish(Map.of());
      topic.append(draft.isEmpty() ? null : draft, Map.of(), ledger -> ledger);
    }
  }
}
