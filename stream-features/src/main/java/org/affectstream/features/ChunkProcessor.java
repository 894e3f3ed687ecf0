package org.affectstream.features;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.affectstream.core.base.InputException;
import org.affectstream.core.model.Model;
import org.affectstream.core.session.ModelChoice;
import org.affectstream.core.session.SessionResults;
import org.affectstream.core.session.WindowFeatures;
import org.affectstream.core.session.WindowStamp;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.features.SessionStore.Header;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.events.WindowEvents;
import org.affectstream.schemas.streams.Outputs;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Hands each chunk to its session, and each result to its topic. */
final class ChunkProcessor
    implements Processor<byte[], byte[], String, SpecificRecord>, SessionResults {
  /** Silence is checked, and a session's sign of life stored, this many times within its limit. */
  private static final int CHECKS_PER_SILENCE = 24;

  private static final int FEW_SESSIONS = 16;

  private final ChunkReader reader;
  private final ModelChoice choice;
  private final SessionLimits limits;
  private final long checkMillis;

  /** Follows the store: after an aborted transaction, Streams calls {@link #init} again. */
  private final Map<SessionKey, DurableSession> open = new HashMap<>();

  private ProcessorContext<String, SpecificRecord> context;
  private SessionStore store;
  private Outputs outputs;
  private long chunkSentMillis;

  @SuppressWarnings("NullAway.Init") // Streams calls init before anything else
  ChunkProcessor(ChunkReader reader, ModelChoice choice, SessionLimits limits) {
    this.reader = reader;
    this.choice = choice;
    this.limits = limits;
    checkMillis = limits.silence().toMillis() / CHECKS_PER_SILENCE;
  }

  @Override
  public void init(ProcessorContext<String, SpecificRecord> newContext) {
    context = newContext;
    KeyValueStore<byte[], byte[]> bytes = context.getStateStore(FeaturesStage.STORE);
    store = new SessionStore(bytes);
    outputs = new Outputs(FeaturesStage.NAME, context);
    open.clear();
    // The first check comes late enough for a backlog to have shown which sessions go on.
    context.schedule(
        Duration.ofMillis(checkMillis), PunctuationType.WALL_CLOCK_TIME, this::forgetSilent);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    outputs.answering(record);
    chunkSentMillis = record.timestamp();
    Chunk chunk;
    DurableSession session;
    try {
      chunk = reader.read(record.key(), record.value(), record.headers());
      session = sessionOf(chunk);
    } catch (InputException | SerializationException e) {
      outputs.refuse(record, e.getMessage());
      return;
    }
    if (session == null) {
      return;
    }
    session.accept(chunk, choice, this);
    if (chunk.last()) {
      session.end(context.currentSystemTimeMs());
      open.remove(chunk.key());
    } else {
      session.touch(context.currentSystemTimeMs(), checkMillis);
    }
  }

  /** Null for a repeat from a session that has ended. */
  private @Nullable DurableSession sessionOf(Chunk chunk) {
    SessionKey key = chunk.key();
    DurableSession session = open.get(key);
    if (session == null) {
      Header header = store.header(key).orElse(null);
      if (header != null && header.ended()) {
        if (chunk.from(header.endedAt()).length() > 0) {
          throw new InputException("session " + key.session() + " has ended; start a new one");
        }
        return null;
      }
      if (header == null && open.size() >= limits.mostOpen()) {
        throw new InputException(
            "this partition has "
                + limits.mostOpen()
                + " open sessions, the limit set by "
                + FeaturesStage.MOST_SESSIONS);
      }
      session =
          header == null
              ? DurableSession.begin(chunk, context.currentSystemTimeMs(), store, reader)
              : DurableSession.resume(chunk, header, store, reader);
      open.put(key, session);
    }
    if (!session.info().equals(chunk.info())) {
      throw new InputException(
          "the participant, rate, channels, mains or simulated mark changed within session "
              + key.session()
              + "; start a new session");
    }
    return session;
  }

  private void forgetSilent(long nowMillis) {
    store
        .headers()
        .forEach(
            (key, header) -> {
              // The stored sign of life may be one check behind the true one.
              if (nowMillis - header.touchedMillis() > limits.silence().toMillis() + checkMillis) {
                store.deleteChunks(key);
                store.deleteHeader(key);
                open.remove(key);
              }
            });
  }

  @Override
  public void bands(WindowStamp stamp, BandEnergies energies) {
    outputs.send(Topic.BANDS, stamp.session().headset(), WindowEvents.bands(stamp, energies));
    commitSoonIfQuiet();
  }

  @Override
  public void features(WindowStamp stamp, Model model, WindowFeatures features) {
    outputs.send(
        Topic.FEATURES, stamp.session().headset(), WindowEvents.features(stamp, model, features));
    commitSoonIfQuiet();
  }

  /** With few headsets and no backlog, waiting for the next commit would gather little. */
  private void commitSoonIfQuiet() {
    long waitedMillis = context.currentSystemTimeMs() - chunkSentMillis;
    if (open.size() <= FEW_SESSIONS
        && Math.abs(waitedMillis) < FeaturesStage.COMMIT_INTERVAL.toMillis()) {
      context.commit();
    }
  }

  @Override
  public void close() {
    open.clear();
  }
}
