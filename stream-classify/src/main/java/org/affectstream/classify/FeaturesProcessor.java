package org.affectstream.classify;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.affectstream.classify.ParkedEvents.Parked;
import org.affectstream.classify.room.RoomTopology;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.RunningMean;
import org.affectstream.runtime.consent.WithdrawalTopic;
import org.affectstream.runtime.consent.Withdrawals;
import org.affectstream.runtime.events.WindowEvents;
import org.affectstream.runtime.events.WindowResult;
import org.affectstream.runtime.session.SessionRule;
import org.affectstream.runtime.streams.AnsweredRecords;
import org.affectstream.runtime.streams.Commits;
import org.affectstream.runtime.streams.InputLog;
import org.affectstream.runtime.streams.Outputs;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.FeaturesEvent;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Classifies each feature event with the model that it names. While that model has not arrived, the
 * headset's events are parked, so they keep their order and hold up no other headset.
 */
final class FeaturesProcessor implements Processor<byte[], byte[], String, Object> {
  /** Models are published before any event names them, so one this late will never come. */
  static final Duration LONGEST_WAIT = Duration.ofMinutes(10);

  static final int MOST_PARKED = 100_000;

  /** How often old means are looked for, within the time that they are kept. */
  private static final int SWEEPS = 24;

  private static final Duration RETRY = Duration.ofMillis(100);

  private final Duration meansKept;
  private final String topic;
  private final InputLog input;
  private final Serde<FeaturesEvent> serde;
  private final Function<String, Optional<Model>> models;
  private final Supplier<Withdrawals> withdrawals;
  private ProcessorContext<String, Object> context;
  private Outputs outputs;
  private ParkedEvents parked;
  private RunningMeans means;
  private AnsweredRecords answered;
  private @Nullable Cancellable retryTimer;

  @SuppressWarnings("NullAway.Init") // Streams calls init before anything else
  FeaturesProcessor(
      ClientSettings settings,
      Function<String, Optional<Model>> models,
      Supplier<Withdrawals> withdrawals) {
    this.withdrawals = withdrawals;
    topic = settings.topic(Topic.FEATURES);
    serde = settings.serde(Topic.FEATURES);
    this.models = models;
    input = new InputLog(settings, ClassifyStage.NAME, Topic.FEATURES);
    // A mean must outlast its session, whose end this stage does not see.
    meansKept = new SessionRule(settings).silence().multipliedBy(2);
  }

  @Override
  public void init(ProcessorContext<String, Object> newContext) {
    context = newContext;
    outputs = new Outputs(ClassifyStage.NAME, context);
    KeyValueStore<byte[], byte[]> store = context.getStateStore(ClassifyStage.STORE);
    parked =
        new ParkedEvents(
            store, this::encode, bytes -> serde.deserializer().deserialize(topic, bytes));
    KeyValueStore<String, byte[]> meansStore = context.getStateStore(ClassifyStage.MEANS_STORE);
    means = new RunningMeans(meansStore);
    int partition = context.taskId().partition();
    answered =
        new AnsweredRecords(
            meansStore, RunningMeans.ANSWERED_KEY, mark -> input.skipTo(partition, mark));
    // By the records' time, so that a stage that was down forgets nothing that its backlog needs.
    context.schedule(
        meansKept.dividedBy(SWEEPS),
        PunctuationType.STREAM_TIME,
        now -> means.forgetUnchangedSince(now - meansKept.toMillis()));
    context.schedule(
        WithdrawalTopic.SWEEP_EVERY,
        PunctuationType.WALL_CLOCK_TIME,
        now -> means.forgetWithdrawn(withdrawals.get()));
    retryTimer = null;
    retryWhileParked();
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    // Its input comes in bursts, one for each commit of the features stage, so waiting saves
    // nothing.
    Commits.ofThisThread().request(context, Duration.ZERO);
    if (answered.includes(outputs.origin().offset())) {
      return;
    }
    answered.add(outputs.origin().offset(), record);
    outputs.answering(record);
    FeaturesEvent event;
    try {
      event = serde.deserializer().deserialize(topic, record.headers(), record.value());
    } catch (SerializationException e) {
      outputs.refuse(record, e.getMessage());
      return;
    }
    if (event == null) {
      outputs.refuse(record, "the record has no value");
      return;
    }
    RecordMetadata origin = outputs.origin();
    Parked arrival =
        new Parked(origin.partition(), origin.offset(), context.currentSystemTimeMs(), event);
    if (!parked.holds(event.getHeadset()) && settle(arrival)) {
      return;
    }
    if (parked.size() < MOST_PARKED) {
      parked.add(arrival);
      retryWhileParked();
    } else {
      refuse(arrival, MOST_PARKED + " events of this partition already wait for a model");
    }
  }

  @Override
  public void close() {
    Commits.ofThisThread().forget(context);
  }

  /** An idle stage has no timer, and so nothing to commit. */
  private void retryWhileParked() {
    if (parked.size() > 0 && retryTimer == null) {
      retryTimer =
          context.schedule(
              RETRY,
              PunctuationType.WALL_CLOCK_TIME,
              now -> {
                parked.release(this::settle);
                Commits.ofThisThread().request(context, RETRY);
                retryWhileParked();
              });
    } else if (parked.size() == 0 && retryTimer != null) {
      retryTimer.cancel();
      retryTimer = null;
    }
  }

  /** Whether the event has been dealt with, one way or the other. */
  private boolean settle(Parked waiting) {
    if (withdrawals.get().cover(waiting.event(), waiting.sinceMillis())) {
      return true;
    }
    Optional<Model> model = models.apply(waiting.event().getModel());
    if (model.isPresent()) {
      classify(waiting, model.get());
      return true;
    }
    if (context.currentSystemTimeMs() - waiting.sinceMillis() > LONGEST_WAIT.toMillis()) {
      refuse(
          waiting,
          "model "
              + waiting.event().getModel()
              + " did not arrive within "
              + LONGEST_WAIT.toMinutes()
              + " minutes");
      return true;
    }
    return false;
  }

  private void classify(Parked waiting, Model model) {
    FeaturesEvent event = waiting.event();
    RunningMean before = means.before(event);
    WindowResult result;
    try {
      result = WindowResult.of(event, model, before);
    } catch (RuntimeException e) {
      // The classifier is a pure function: what fails once would fail on every retry.
      refuse(waiting, "model " + model.id() + " cannot classify these features: " + e.getMessage());
      return;
    }
    outputs.send(Topic.EMOTION, event.getHeadset(), result.emotion());
    if (result.valence() != null) {
      outputs.send(Topic.VALENCE, event.getHeadset(), result.valence());
    }
    RoomTopology.offer(result, context, outputs.timestamp());
    if (result.mean() != null && WindowEvents.isOk(event.getStatus())) {
      means.put(event, result.mean(), context.currentStreamTimeMs());
    }
  }

  private void refuse(Parked waiting, String reason) {
    FeaturesEvent event = waiting.event();
    outputs.refuse(
        topic,
        waiting.partition(),
        waiting.offset(),
        event.getHeadset().getBytes(StandardCharsets.UTF_8),
        encode(event),
        reason);
  }

  private byte[] encode(FeaturesEvent event) {
    return serde.serializer().serialize(topic, event);
  }
}
