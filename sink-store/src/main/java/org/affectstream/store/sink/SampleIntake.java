package org.affectstream.store.sink;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.runtime.events.DeadLetters;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.runtime.session.Hashes;
import org.affectstream.runtime.session.Progress;
import org.affectstream.runtime.session.SendingTime;
import org.affectstream.runtime.session.SessionRule;
import org.affectstream.runtime.session.Verdict;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.SampleChunk;
import org.affectstream.store.folder.Ledger;
import org.affectstream.store.table.SampleTable;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Applies the session rule to the samples. The features stage comes to the same verdicts, and
 * writes the dead letters.
 */
final class SampleIntake implements Intake<Chunk> {
  /**
   * @param headset a hash of its id; the first release kept none
   * @param shared whether the features stage, too, knows the chunks from which the progress comes
   */
  private record Known(Progress progress, @Nullable String headset, boolean shared) {}

  /** Hashing for each chunk would take longer than all else, so these are kept for a file. */
  private record Hashed(SessionInfo info, String key, String headset, String description) {
    static Hashed of(SessionInfo info) {
      return new Hashed(
          info,
          Hashes.ofSession(info.headset(), info.session()),
          Hashes.of(info.headset()),
          Hashes.ofDescription(info));
    }
  }

  private final SessionRule rule;
  private final Deserializer<SampleChunk> decoder;
  private final Feedback feedback;
  private final Forgotten people;
  private final Runnable onSessionEnd;
  private final ReusedCounts counts = new ReusedCounts();
  private final Map<List<String>, Hashed> hashes = new HashMap<>();

  private final Map<String, Known> known = new HashMap<>();
  private final Map<String, Set<String>> keysByHeadset = new HashMap<>();
  private final Set<String> changed = new HashSet<>();
  private final Set<String> forgotten = new HashSet<>();
  private String topicId = "";

  /**
   * @param onSessionEnd called when a session's last chunk is read
   */
  SampleIntake(
      ClientSettings settings, Forgotten people, Feedback feedback, Runnable onSessionEnd) {
    this.people = people;
    rule = new SessionRule(settings);
    decoder = settings.serde(Topic.SAMPLES).deserializer();
    this.feedback = feedback;
    this.onSessionEnd = onSessionEnd;
  }

  @Override
  public void startFrom(Ledger ledger, String newTopicId) {
    topicId = newTopicId;
    counts.release();
    hashes.clear();
    known.clear();
    keysByHeadset.clear();
    long oldestShared = Instant.now().minus(rule.silence()).getEpochSecond();
    ledger
        .sessions()
        .forEach(
            (key, session) -> {
              boolean shared = topicId.equals(session.topicId()) && session.stored() > oldestShared;
              put(key, new Known(progressOf(session), session.headset(), shared));
            });
    changed.clear();
    forgotten.clear();
  }

  @Override
  public @Nullable Held<Chunk> admit(ConsumerRecord<byte[], byte[]> record) {
    Chunk chunk;
    try {
      chunk =
          Chunk.of(
              record.key(), decoder.deserialize(record.topic(), record.headers(), record.value()));
    } catch (InputException | SerializationException reportedByFeatures) {
      DeadLetters.throwUnlessRecordsFault(reportedByFeatures);
      return null;
    }
    if (people.cover(chunk, SendingTime.of(record))) {
      return null;
    }
    Hashed hashed = hashed(chunk.session());
    Known before = known.get(hashed.key());
    Verdict verdict =
        rule.judge(
            before == null ? null : before.progress(),
            chunk,
            hashed.description(),
            SendingTime.of(record));
    if (verdict.kind() == Verdict.Kind.REFUSED && before != null) {
      put(hashed.key(), new Known(verdict.progress(), hashed.headset(), before.shared()));
      if (!before.shared()) {
        throw new InputException(verdict.reason());
      }
      feedback.warn(
          "session "
              + chunk.session().session()
              + " has chunks that are archived as dead letters only; 'affect tail dead-letters' says why");
    }
    if (!verdict.taken()) {
      return null;
    }
    boolean begins = verdict.kind() == Verdict.Kind.BEGINS;
    Progress after = begins ? makeRoom(hashed, verdict.progress()) : verdict.progress();
    put(hashed.key(), new Known(after, hashed.headset(), true));
    if (chunk.last()) {
      onSessionEnd.run();
    }
    // All of a session's chunks share one description in memory.
    Chunk kept = new Chunk(hashed.info(), counts.copyOf(verdict.chunk().block()), chunk.last());
    return new Held<>(SampleTable.INSTANCE.sessionOf(kept), () -> kept);
  }

  @Override
  public Ledger update(Ledger ledger) {
    long now = Instant.now().getEpochSecond();
    Map<String, Ledger.Session> sessions = new HashMap<>();
    for (String key : changed) {
      Known session = Objects.requireNonNull(known.get(key));
      Progress progress = session.progress();
      sessions.put(
          key,
          new Ledger.Session(
              progress.description(),
              progress.endSample(),
              progress.ended(),
              now,
              session.headset(),
              session.shared() ? topicId : null,
              Base64.getEncoder().encodeToString(progress.toBytes())));
    }
    return ledger.withSessions(sessions, forgotten, rule.silence().multipliedBy(SILENCES_KEPT));
  }

  private Hashed hashed(SessionInfo info) {
    List<String> ids = List.of(info.headset(), info.session());
    Hashed hashed = hashes.get(ids);
    if (hashed == null || !hashed.info().equals(info)) {
      hashed = Hashed.of(info);
      hashes.put(ids, hashed);
    }
    return hashed;
  }

  private Progress makeRoom(Hashed session, Progress begun) {
    Set<String> keys = keysByHeadset.computeIfAbsent(session.headset(), unused -> new HashSet<>());
    Map<String, Progress> others = new HashMap<>();
    keys.forEach(key -> others.put(key, Objects.requireNonNull(known.get(key)).progress()));
    others.remove(session.key());
    return rule.makeRoom(
        begun,
        others,
        key -> {
          Known other = Objects.requireNonNull(known.get(key));
          put(key, new Known(other.progress().closed(), other.headset(), other.shared()));
        },
        key -> {
          keys.remove(key);
          known.remove(key);
          changed.remove(key);
          forgotten.add(key);
        });
  }

  private void put(String key, Known session) {
    known.put(key, session);
    if (changed.add(key)) {
      forgotten.remove(key);
    }
    if (session.headset() != null) {
      keysByHeadset.computeIfAbsent(session.headset(), unused -> new HashSet<>()).add(key);
    }
  }

  private static Progress progressOf(Ledger.Session session) {
    String progress = session.progress();
    return progress == null
        ? Progress.upTo(session.description(), session.endSample(), session.ended())
        : Progress.readFrom(ByteBuffer.wrap(Base64.getDecoder().decode(progress)));
  }
}
