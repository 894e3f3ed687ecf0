package org.affectstream.analysis.replay;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.core.model.Sha256;
import org.affectstream.runtime.events.EventJson;
import org.affectstream.schemas.Topic;
import org.affectstream.store.Archive;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.session.Extent;
import org.affectstream.store.table.EventTable;
import org.apache.avro.specific.SpecificRecord;

/**
 * Compares replayed events with archived ones, field for field and bit for bit. Of each archived
 * event it keeps a hash, until the replay has given its twin.
 */
public final class Comparison {
  private static final int EXAMPLES_KEPT = 10;

  private final Map<WindowId, Long> awaited = new LinkedHashMap<>();

  /** For a session that goes on: by topic and session, where the archived results stop. */
  private final Map<List<Object>, Long> storedUpTo = new HashMap<>();

  private final List<String> examples = new ArrayList<>();
  private long identical;
  private long differences;

  public long identical() {
    return identical;
  }

  /** Events that differ, or that only one side has. */
  public long differences() {
    return differences;
  }

  /** The first few differences, in words. */
  public List<String> examples() {
    return List.copyOf(examples);
  }

  void expect(Archive archive, ArchivedSession session, ReplayPlan plan) {
    Extent extent = session.extent();
    for (Topic<?> topic : Replay.RESULTS) {
      List<Object> key = List.of(topic, session.name());
      if (!extent.ended()) {
        storedUpTo.put(key, -1L);
      }
      archive.events(
          new EventTable<>(topic),
          session,
          event -> {
            WindowId id = WindowId.of(topic, event);
            storedUpTo.computeIfPresent(key, (same, before) -> Math.max(before, id.firstSample()));
            // Each topic's files roll at their own times, so results may be stored before their
            // samples.
            boolean hasSamples = extent.ended() || WindowId.endOf(event) <= extent.endSample();
            if (hasSamples
                && plan.covers(WindowId.timeOf(event))
                && awaited.put(id, hash(event)) != null) {
              differ(id, "is in the archive twice");
            }
          });
    }
  }

  void check(Topic<?> topic, SpecificRecord event) {
    WindowId id = WindowId.of(topic, event);
    Long archived = awaited.remove(id);
    if (archived == null) {
      if (id.firstSample()
          <= storedUpTo.getOrDefault(List.of(topic, id.session()), Long.MAX_VALUE)) {
        differ(id, "is only in the replay");
      }
    } else if (archived == hash(event)) {
      identical++;
    } else {
      differ(id, "has other values");
    }
  }

  /** The replay has given all it will of the sessions expected so far. */
  void settle() {
    awaited.keySet().forEach(id -> differ(id, "is only in the archive"));
    awaited.clear();
    storedUpTo.clear();
  }

  private void differ(WindowId id, String how) {
    differences++;
    if (examples.size() < EXAMPLES_KEPT) {
      examples.add(id.describe() + " " + how);
    }
  }

  /** The JSON sorts maps, and gives each double the digits that tell it from every other. */
  private static long hash(SpecificRecord event) {
    return ByteBuffer.wrap(
            Sha256.digest().digest(EventJson.line(event).getBytes(StandardCharsets.UTF_8)))
        .getLong();
  }
}
