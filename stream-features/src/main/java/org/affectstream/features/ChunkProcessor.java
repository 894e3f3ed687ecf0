package org.affectstream.features;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.affectstream.core.base.InputException;
import org.affectstream.core.session.ModelChoice;
import org.affectstream.runtime.consent.WithdrawalTopic;
import org.affectstream.runtime.consent.Withdrawals;
import org.affectstream.runtime.events.DeadLetters;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.runtime.session.Hashes;
import org.affectstream.runtime.session.Progress;
import org.affectstream.runtime.session.SendingTime;
import org.affectstream.runtime.session.Verdict;
import org.affectstream.runtime.streams.AnsweredRecords;
import org.affectstream.runtime.streams.Commits;
import org.affectstream.runtime.streams.InputLog;
import org.affectstream.runtime.streams.Outputs;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Applies the session rule to each chunk, and sends its results or its dead letter. */
final class ChunkProcessor implements Processor<byte[], byte[], String, SpecificRecord> {
  private static final Logger LOG = LoggerFactory.getLogger(ChunkProcessor.class);

  /** Until a chunk completes a window, a commit only moves the stage's offsets on. */
  private static final Duration WITHOUT_RESULTS = Duration.ofMillis(250);

  /** Neither spacing may exceed a loaded producer's rounds, or results would wait for both. */
  private static final Duration FOR_FEW_SESSIONS = Duration.ofMillis(40);

  private static final Duration FOR_MANY_SESSIONS = Duration.ofMillis(50);
  private static final int FEW_SESSIONS = 64;

  private final ChunkReader reader;
  private final ModelChoice choice;
  private final SessionLimits limits;
  private final Supplier<Withdrawals> withdrawals;
  private final InputLog samples;
  private final OrderlyStop stop;
  private final long checkMillis;
  private final PendingResults results = new PendingResults();

  // These follow the store: after an aborted transaction, Streams calls init again.
  private ProcessorContext<String, SpecificRecord> context;
  private SessionStore store;
  private OpenSessions sessions;
  private UnsavedChunks unsaved;
  private AnsweredRecords answered;
  private Outputs outputs;

  @SuppressWarnings("NullAway.Init") // Streams calls init before anything else
  ChunkProcessor(
      ChunkReader reader,
      ModelChoice choice,
      SessionLimits limits,
      Supplier<Withdrawals> withdrawals,
      InputLog samples,
      OrderlyStop stop) {
    this.reader = reader;
    this.choice = choice;
    this.limits = limits;
    this.withdrawals = withdrawals;
    this.samples = samples;
    this.stop = stop;
    checkMillis = limits.checkEvery().toMillis();
  }

  @Override
  public void init(ProcessorContext<String, SpecificRecord> newContext) {
    close();
    context = newContext;
    KeyValueStore<byte[], byte[]> bytes = context.getStateStore(FeaturesStage.STORE);
    int partition = context.taskId().partition();
    store = new SessionStore(bytes);
    outputs = new Outputs(FeaturesStage.NAME, context);
    answered =
        new AnsweredRecords(
            bytes, SessionStore.answeredKey(), mark -> samples.skipTo(partition, mark));
    sessions = new OpenSessions(store, reader, limits);
    unsaved = new UnsavedChunks(context, store, sessions.all(), stop);
    store
        .unsavedFrom()
        .ifPresent(
            from -> samples.readProcessed(partition, from, answered.newest(), this::restore));
    // The first check comes late enough for a backlog to have shown which sessions go on.
    context.schedule(limits.checkEvery(), PunctuationType.WALL_CLOCK_TIME, sessions::forgetSilent);
    context.schedule(
        WithdrawalTopic.SWEEP_EVERY,
        PunctuationType.WALL_CLOCK_TIME,
        now -> sessions.forgetWithdrawn(withdrawals.get()));
    limits.partitions().add(store);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Arrival arrival =
        new Arrival(outputs.origin().offset(), record.timestamp(), context.currentSystemTimeMs());
    Commits.ofThisThread().request(context, WITHOUT_RESULTS);
    if (answered.includes(arrival.offset())) {
      return;
    }
    outputs.answering(record);
    unsaved.reach(arrival.offset());
    results.clear();
    try {
      apply(reader.read(record.key(), record.value(), record.headers()), arrival);
    } catch (RuntimeException e) {
      outputs.refuse(record, DeadLetters.reasonOrThrow(e));
      answered.add(arrival.offset(), record);
      return;
    }
    if (!results.isEmpty()) {
      results.sendTo(outputs);
      answered.add(arrival.offset(), record);
      Commits.ofThisThread().request(context, commitSpacing());
    }
  }

  /** Throws an InputException if the chunk is refused. */
  private void apply(Chunk chunk, Arrival arrival) {
    SessionKey key = SessionKey.of(chunk);
    if (withdrawals.get().cover(chunk, arrival.sentMillis())) {
      sessions.forget(key);
      return;
    }
    DurableSession session = sessions.find(chunk);
    if (session == null) {
      applyToUnopened(chunk, arrival);
      return;
    }
    Verdict verdict =
        limits
            .rule()
            .judge(session.progress(), chunk, session.descriptionOf(chunk), arrival.sentMillis());
    switch (verdict.kind()) {
      case BEGINS -> begin(verdict, arrival);
      case CONTINUES -> take(session, verdict.chunk(), verdict.progress(), arrival);
      case GOES_BACK -> {
        session.cutAt(chunk.block().firstSample(), arrival.offset() - 1);
        take(session, verdict.chunk(), verdict.progress(), arrival);
      }
      case REPEAT -> {
        if (session.differsFromOriginal(chunk)) {
          throw new InputException(
              "these samples of session "
                  + key.session()
                  + " came before, with other values; if the counter has wrapped or started over, start a new session");
        }
      }
      case REFUSED -> {
        session.settle(verdict.progress(), arrival.offset());
        throw new InputException(verdict.reason());
      }
    }
  }

  /** The session has ended, or is not known. */
  private void applyToUnopened(Chunk chunk, Arrival arrival) {
    Optional<SessionHeader> note = store.header(SessionKey.of(chunk));
    Verdict verdict =
        limits
            .rule()
            .judge(
                note.map(SessionHeader::progress).orElse(null),
                chunk,
                Hashes.ofDescription(chunk.session()),
                arrival.sentMillis());
    if (verdict.taken()) {
      begin(verdict, arrival);
    } else if (verdict.kind() == Verdict.Kind.REFUSED) {
      throw new InputException(
          note.filter(SessionHeader::shed).isPresent()
              ? "session "
                  + chunk.session().session()
                  + " gets no more results: "
                  + sessions.lackOfMemory()
                  + ". The archive still takes its signal"
              : verdict.reason());
    }
  }

  private void begin(Verdict verdict, Arrival arrival) {
    DurableSession session = sessions.begin(verdict, arrival);
    take(session, verdict.chunk(), session.progress(), arrival);
  }

  private void take(DurableSession session, Chunk chunk, Progress after, Arrival arrival) {
    try {
      session.take(chunk.block(), after, arrival, choice, results);
    } catch (RuntimeException e) {
      // The session may be half changed. It goes on as if the chunk had been lost.
      DeadLetters.throwUnlessRecordsFault(e);
      session.cutAt(chunk.block().firstSample(), arrival.offset());
      finish(session, chunk, arrival);
      throw e;
    }
    finish(session, chunk, arrival);
  }

  private void finish(DurableSession session, Chunk chunk, Arrival arrival) {
    if (chunk.last()) {
      sessions.close(SessionKey.of(chunk), arrival.nowMillis(), false);
    } else {
      session.touch(arrival.nowMillis(), checkMillis);
      unsaved.cover(session);
      sessions.shed(SessionKey.of(chunk), arrival.nowMillis());
    }
  }

  private void restore(ConsumerRecord<byte[], byte[]> record) {
    unsaved.reach(record.offset());
    try {
      Chunk chunk = reader.read(record.key(), record.value(), record.headers());
      DurableSession session = sessions.find(chunk);
      if (session != null) {
        session.restore(chunk, record.offset(), SendingTime.of(record));
      }
    } catch (RuntimeException e) {
      DeadLetters.throwUnlessRecordsFault(e);
      LOG.debug("Offset {} became a dead letter when it was processed", record.offset(), e);
    }
  }

  /** Each commit costs the broker several requests, and with many sessions CPU is short. */
  private Duration commitSpacing() {
    return sessions.all().size() <= FEW_SESSIONS ? FOR_FEW_SESSIONS : FOR_MANY_SESSIONS;
  }

  @Override
  public void close() {
    Commits.ofThisThread().forget(context);
    if (unsaved != null) { // Streams also closes a processor that it never began
      unsaved.close();
      sessions.all().clear();
      limits.partitions().remove(store);
    }
  }
}
