package org.affectstream.features;

import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.affectstream.core.base.InputException;
import org.affectstream.runtime.consent.Withdrawals;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.runtime.session.Progress;
import org.affectstream.runtime.session.Verdict;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One partition's sessions. Each is brought from the store into memory when a chunk needs it. */
final class OpenSessions {
  private static final Logger LOG = LoggerFactory.getLogger(OpenSessions.class);

  /** Notes of ended sessions; as many as the store remembers. */
  private static final int MOST_ENDED = 20_000;

  /** When room is short, a session that has been silent this long gives way to a live one. */
  private static final Duration ABANDONED_AFTER = Duration.ofMinutes(10);

  /** Far more than an ordinary headset's session holds. */
  private static final long LARGE_BYTES = 16 << 20;

  private final SessionStore store;
  private final ChunkReader reader;
  private final SessionLimits limits;

  /** In the order in which they came into memory. */
  private final Map<SessionKey, DurableSession> open = new LinkedHashMap<>();

  private Withdrawals applied = Withdrawals.NONE;

  OpenSessions(SessionStore store, ChunkReader reader, SessionLimits limits) {
    this.store = store;
    this.reader = reader;
    this.limits = limits;
  }

  /** A view of those in memory. */
  Collection<DurableSession> all() {
    return open.values();
  }

  /** The chunk's session, if that has begun and not ended. */
  @Nullable DurableSession find(Chunk chunk) {
    return open.computeIfAbsent(
        SessionKey.of(chunk),
        key ->
            store
                .header(key)
                .filter(header -> !header.progress().ended())
                .map(header -> DurableSession.resume(chunk, header, store, reader))
                .orElse(null));
  }

  /**
   * Starts the session of a chunk that {@link Verdict.Kind#BEGINS} one.
   *
   * @throws InputException if the partition has no room for it
   */
  DurableSession begin(Verdict verdict, Arrival arrival) {
    SessionKey key = SessionKey.of(verdict.chunk());
    forget(key);
    Map<SessionKey, Progress> others = new HashMap<>();
    store
        .headersOf(key.headset())
        .forEach((other, header) -> others.put(other, progressOf(other, header)));
    Progress progress =
        limits
            .rule()
            .makeRoom(
                verdict.progress(),
                others,
                other -> close(other, arrival.nowMillis(), false),
                this::forget);
    if (open.size() >= limits.mostOpen()) {
      forget(leastMissed(arrival.nowMillis()));
    }
    if (store.headerCount() >= MOST_ENDED + limits.mostOpen()) {
      forgetOldest();
    }
    DurableSession session =
        DurableSession.begin(verdict.chunk(), progress, arrival, store, reader);
    open.put(key, session);
    return session;
  }

  /** Only the header stays, so that a chunk sent again does not open the session anew. */
  void close(SessionKey key, long nowMillis, boolean shed) {
    store
        .header(key)
        .ifPresent(
            header -> {
              Progress ended = progressOf(key, header).closed();
              store.putHeader(key, new SessionHeader(header.clock(), ended, nowMillis, -1, shed));
            });
    store.deleteChunks(key);
    open.remove(key);
  }

  /** Frees memory until the partition is within its share, if it is not. */
  void shed(SessionKey growing, long nowMillis) {
    while (limits.isOverfull(store)) {
      Map.Entry<SessionKey, Long> largest =
          Collections.max(store.bytesBySession().entrySet(), Map.Entry.comparingByValue());
      Optional<SessionKey> abandoned =
          store.bytesBySession().keySet().stream()
              .filter(key -> isAbandoned(key, nowMillis))
              .findFirst();
      boolean newcomerGoes =
          largest.getValue() < Math.min(LARGE_BYTES, limits.mostBytes() / 8)
              && open.containsKey(growing);
      SessionKey key = abandoned.orElse(newcomerGoes ? growing : largest.getKey());
      LOG.warn("Session {} gets no more results: {}", key.session(), lackOfMemory());
      close(key, nowMillis, true);
    }
  }

  String lackOfMemory() {
    return "the features stage holds "
        + (limits.mostBytes() >> 20)
        + " MB of signal, the limit set by "
        + SessionLimits.MEGABYTES;
  }

  void forgetSilent(long nowMillis) {
    // The stored sign of life may be one check behind the true one.
    long longestMillis = limits.rule().silence().plus(limits.checkEvery()).toMillis();
    store
        .headers()
        .forEach(
            (key, header) -> {
              if (nowMillis - header.touchedMillis() > longestMillis) {
                forget(key);
              }
            });
  }

  /** Drops the sessions of people who have been forgotten since the last call. */
  void forgetWithdrawn(Withdrawals withdrawals) {
    if (!withdrawals.all().equals(applied.all())) {
      store
          .headers()
          .forEach(
              (key, header) -> {
                if (withdrawals.includeSession(key.headset(), key.session())
                    || store.slots(key).stream()
                        .limit(1)
                        .map(slot -> reader.reread(store.chunk(key, slot)))
                        .anyMatch(first -> withdrawals.cover(first, header.touchedMillis()))) {
                  forget(key);
                }
              });
      applied = withdrawals;
    }
  }

  void forget(SessionKey key) {
    store.delete(key);
    open.remove(key);
  }

  private Progress progressOf(SessionKey key, SessionHeader header) {
    DurableSession session = open.get(key);
    return session == null ? header.progress() : session.progress();
  }

  /** Sessions that never got going give way first, so that a flood of ids shuts nobody out. */
  private SessionKey leastMissed(long nowMillis) {
    return open.entrySet().stream()
        .filter(entry -> entry.getValue().hasBarelyBegun())
        .map(Map.Entry::getKey)
        .findFirst()
        .or(() -> open.keySet().stream().filter(key -> isAbandoned(key, nowMillis)).findFirst())
        .orElseThrow(
            () ->
                new InputException(
                    "this partition has "
                        + limits.mostOpen()
                        + " open sessions, the limit set by "
                        + SessionLimits.MOST_SESSIONS));
  }

  private boolean isAbandoned(SessionKey key, long nowMillis) {
    DurableSession session = open.get(key);
    long heardMillis =
        session != null
            ? session.heardMillis()
            : store.header(key).map(SessionHeader::touchedMillis).orElse(0L);
    return nowMillis - heardMillis > ABANDONED_AFTER.toMillis();
  }

  /** A tenth at a time, since finding them reads every header. */
  private void forgetOldest() {
    store.headers().entrySet().stream()
        .filter(entry -> !open.containsKey(entry.getKey()))
        .sorted(
            Comparator.comparing(
                    (Map.Entry<SessionKey, SessionHeader> entry) ->
                        !entry.getValue().progress().ended())
                .thenComparingLong(entry -> entry.getValue().touchedMillis()))
        .limit(MOST_ENDED / 10)
        .forEach(entry -> forget(entry.getKey()));
  }
}
