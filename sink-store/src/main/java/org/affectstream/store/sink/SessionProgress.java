package org.affectstream.store.sink;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Json;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.store.folder.Ledger;
import org.affectstream.store.table.Chunk;
import org.jspecify.annotations.Nullable;

/** How far each session has got, so that a chunk sent twice is stored once. */
final class SessionProgress {
  private final Feedback feedback;
  private final Map<String, Ledger.Progress> stored = new HashMap<>();

  /** The sessions heard from since the last file, by headset and session. */
  private final Map<List<String>, Active> active = new HashMap<>();

  private static final class Active {
    final String key;
    final String description;
    @Nullable SessionInfo checked;
    long endSample;
    boolean ended;

    Active(String key, Ledger.Progress before) {
      this.key = key;
      description = before.description();
      endSample = before.endSample();
      ended = before.ended();
    }
  }

  SessionProgress(Feedback feedback) {
    this.feedback = feedback;
  }

  /** Forgets what is not in the ledger. */
  void startFrom(Ledger ledger) {
    active.clear();
    stored.clear();
    stored.putAll(ledger.sessions());
  }

  /** The part of the chunk that is new; null if none is, or if the features stage refuses it. */
  @Nullable Chunk admit(Chunk chunk) {
    SessionInfo sent = chunk.session();
    Active session =
        active.computeIfAbsent(List.of(sent.headset(), sent.session()), ids -> recall(sent));
    if (session.checked == null || !sent.equals(session.checked)) {
      if (!describe(sent).equals(session.description)) {
        feedback.warn(
            "session "
                + sent.session()
                + " changed its participant, rate or channels; such chunks are archived as dead letters only");
        return null;
      }
      session.checked = sent;
    }
    // All of a session's chunks share one description in memory.
    Chunk fresh =
        new Chunk(session.checked, chunk.block(), chunk.last())
            .beyond(session.endSample, session.ended);
    if (fresh != null) {
      session.endSample = Math.max(session.endSample, fresh.block().endSample());
      session.ended = fresh.last();
    }
    return fresh;
  }

  /** What the ledger has yet to learn. */
  Map<String, Ledger.Progress> changes() {
    long now = Instant.now().getEpochSecond();
    Map<String, Ledger.Progress> changes = new HashMap<>();
    for (Active session : active.values()) {
      changes.put(
          session.key,
          new Ledger.Progress(session.description, session.endSample, session.ended, now));
    }
    return changes;
  }

  private Active recall(SessionInfo session) {
    String key = hash(session.headset() + "\n" + session.session());
    Ledger.Progress before = stored.get(key);
    return new Active(
        key, before != null ? before : new Ledger.Progress(describe(session), 0, false, 0));
  }

  private static String describe(SessionInfo session) {
    Layout layout = session.layout();
    List<Object> parts =
        new ArrayList<>(
            List.of(
                session.session(),
                session.participant(),
                session.simulated(),
                layout.rate(),
                layout.mains()));
    for (Channel channel : layout.channels()) {
      parts.addAll(
          List.of(
              channel.label(),
              channel.name(),
              channel.scale(),
              channel.offset(),
              channel.minimum(),
              channel.maximum()));
    }
    return hash(Json.line(parts));
  }

  /** Hashes keep the ledger small, and free of anything that would have to be forgotten. */
  private static String hash(String text) {
    try {
      return HexFormat.of()
          .formatHex(
              MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)),
              0,
              12);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }
}
