package org.affectstream.features;

import org.affectstream.core.base.InputException;
import org.affectstream.core.model.Model;
import org.affectstream.core.session.ModelChoice;
import org.affectstream.core.session.SessionResults;
import org.affectstream.core.session.WindowFeatures;
import org.affectstream.core.session.WindowStamp;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.runtime.events.WindowEvents;
import org.affectstream.runtime.streams.Outputs;
import org.affectstream.schemas.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;

/** Hands each chunk to its session, and each result to its topic. */
final class ChunkProcessor
    implements Processor<byte[], byte[], String, SpecificRecord>, SessionResults {
  private static final int FEW_SESSIONS = 16;

  private final ChunkReader reader;
  private final ModelChoice choice;
  private final SessionLimits limits;
  private final ProcessedSamples processed;
  private final OrderlyStop stop;
  private final long checkMillis;

  // These follow the store: after an aborted transaction, Streams calls init again.
  private ProcessorContext<String, SpecificRecord> context;
  private OpenSessions sessions;
  private UnsavedChunks unsaved;
  private Outputs outputs;

  @SuppressWarnings("NullAway.Init") // Streams calls init before anything else
  ChunkProcessor(
      ChunkReader reader,
      ModelChoice choice,
      SessionLimits limits,
      ProcessedSamples processed,
      OrderlyStop stop) {
    this.reader = reader;
    this.choice = choice;
    this.limits = limits;
    this.processed = processed;
    this.stop = stop;
    checkMillis = limits.checkEvery().toMillis();
  }

  @Override
  public void init(ProcessorContext<String, SpecificRecord> newContext) {
    context = newContext;
    KeyValueStore<byte[], byte[]> bytes = context.getStateStore(FeaturesStage.STORE);
    SessionStore store = new SessionStore(bytes);
    outputs = new Outputs(FeaturesStage.NAME, context);
    sessions = new OpenSessions(store, reader, limits);
    unsaved = new UnsavedChunks(context, store, sessions.all(), stop);
    store
        .unsavedFrom()
        .ifPresent(from -> processed.read(context.taskId().partition(), from, this::restore));
    // The first check comes late enough for a backlog to have shown which sessions go on.
    context.schedule(limits.checkEvery(), PunctuationType.WALL_CLOCK_TIME, sessions::forgetSilent);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    long offset = outputs.origin().offset();
    long nowMillis = context.currentSystemTimeMs();
    outputs.answering(record);
    unsaved.reach(offset);
    Chunk chunk;
    DurableSession session;
    try {
      chunk = reader.read(record.key(), record.value(), record.headers());
      session = sessions.of(chunk, nowMillis);
    } catch (InputException | SerializationException e) {
      outputs.refuse(record, e.getMessage());
      return;
    }
    if (session == null) {
      return;
    }
    session.accept(chunk, offset, choice, this);
    if (chunk.last()) {
      sessions.end(chunk.key(), nowMillis);
    } else {
      session.touch(nowMillis, checkMillis);
      unsaved.cover(session);
    }
  }

  private void restore(ConsumerRecord<byte[], byte[]> record) {
    unsaved.reach(record.offset());
    try {
      Chunk chunk = reader.read(record.key(), record.value(), record.headers());
      DurableSession session = sessions.alreadyOpen(chunk);
      if (session != null) {
        session.restore(chunk, record.offset());
      }
    } catch (InputException | SerializationException e) {
      // It went to dead letters when it was processed.
    }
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
    long waitedMillis = context.currentSystemTimeMs() - outputs.timestamp();
    if (sessions.all().size() <= FEW_SESSIONS
        && Math.abs(waitedMillis) < FeaturesStage.COMMIT_INTERVAL.toMillis()) {
      context.commit();
    }
  }

  @Override
  public void close() {
    if (unsaved != null) { // Streams also closes a processor that it never began
      unsaved.close();
      sessions.all().clear();
    }
  }
}
