package org.affectstream.features;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.affectstream.core.base.InputException;
import org.affectstream.features.SessionStore.Header;
import org.jspecify.annotations.Nullable;

/** One partition's sessions. Each is brought from the store into memory when a chunk needs it. */
final class OpenSessions {
  private final SessionStore store;
  private final ChunkReader reader;
  private final SessionLimits limits;
  private final Map<SessionKey, DurableSession> open = new HashMap<>();

  OpenSessions(SessionStore store, ChunkReader reader, SessionLimits limits) {
    this.store = store;
    this.reader = reader;
    this.limits = limits;
  }

  /** A view of those in memory. */
  Collection<DurableSession> all() {
    return open.values();
  }

  /**
   * The chunk's session, which it may begin; null for a repeat from one that has ended.
   *
   * @throws InputException if the chunk must be refused
   */
  @Nullable DurableSession of(Chunk chunk, long nowMillis) {
    DurableSession session = alreadyOpen(chunk);
    if (session == null) {
      return begin(chunk, nowMillis);
    }
    if (!session.info().equals(chunk.info())) {
      throw new InputException(
          "the participant, rate, channels, mains or simulated mark changed within session "
              + chunk.info().session()
              + "; start a new session");
    }
    return session;
  }

  /** The chunk's session, if that has begun and not ended. */
  @Nullable DurableSession alreadyOpen(Chunk chunk) {
    return open.computeIfAbsent(
        chunk.key(),
        key ->
            store
                .header(key)
                .filter(header -> !header.ended())
                .map(header -> DurableSession.resume(chunk, header, store, reader))
                .orElse(null));
  }

  void end(SessionKey key, long nowMillis) {
    DurableSession session = open.remove(key);
    if (session != null) {
      session.end(nowMillis);
    }
  }

  void forgetSilent(long nowMillis) {
    // The stored sign of life may be one check behind the true one.
    long longestMillis = limits.silence().plus(limits.checkEvery()).toMillis();
    store
        .headers()
        .forEach(
            (key, header) -> {
              if (nowMillis - header.touchedMillis() > longestMillis) {
                store.deleteChunks(key);
                store.deleteHeader(key);
                open.remove(key);
              }
            });
  }

  private @Nullable DurableSession begin(Chunk chunk, long nowMillis) {
    Header ended = store.header(chunk.key()).orElse(null);
    if (ended != null) {
      if (chunk.from(ended.endedAt()).length() > 0) {
        throw new InputException(
            "session " + chunk.info().session() + " has ended; start a new one");
      }
      return null;
    }
    if (open.size() >= limits.mostOpen()) {
      throw new InputException(
          "this partition has "
              + limits.mostOpen()
              + " open sessions, the limit set by "
              + FeaturesStage.MOST_SESSIONS);
    }
    DurableSession session = DurableSession.begin(chunk, nowMillis, store, reader);
    open.put(chunk.key(), session);
    return session;
  }
}
