package org.affectstream.ops.metrics;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.session.Status;
import org.affectstream.runtime.cluster.Backlog;
import org.affectstream.runtime.cluster.TopicReader;
import org.affectstream.runtime.models.ModelIndex;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Follows each headset's last seconds through the topics, to find those that get no results.
 *
 * <p>Only input that a stage has committed counts against it, so a stage that is merely behind
 * raises no alarm here. Nor does an output topic that could not be read to its end in time.
 */
final class HeadsetSurvey {
  private static final Duration RECENT = Duration.ofSeconds(10);
  private static final Duration READ_LIMIT = Duration.ofSeconds(5);

  /** This much signal holds several windows of band energies. */
  private static final double ENOUGH_SECONDS = 5;

  private static final Set<String> UNUSABLE = Set.of("FLAT", "RAILED", "LEAD_OFF", "NON_FINITE");

  /** The statuses that do not pass by themselves. */
  private static final Set<String> LASTING =
      Stream.of(Status.MISSING_SITE, Status.RATE_TOO_LOW, Status.NO_BASELINE, Status.MODEL_FAILED)
          .map(Status::name)
          .collect(Collectors.toSet());

  private static final class Sent {
    final Set<String> sessions = new HashSet<>();
    double seconds;
  }

  private final ClientSettings settings;
  private final TopicReader topics;
  private final Instant since = Instant.now().minus(RECENT);
  private final Map<String, BandsEvent> latest = new TreeMap<>();

  HeadsetSurvey(ClientSettings settings, TopicReader topics) {
    this.settings = settings;
    this.topics = topics;
    readBands();
  }

  /** Those with a recent window. */
  List<String> streaming() {
    return List.copyOf(latest.keySet());
  }

  /** A sentence for each headset with an unusable electrode. */
  List<String> unusableElectrodes() {
    return latest.values().stream()
        .filter(event -> !unusableSites(event).isEmpty())
        .map(
            event ->
                "Headset "
                    + event.getHeadset()
                    + " has no usable signal at "
                    + unusableSites(event)
                    + ".")
        .toList();
  }

  /**
   * From each headset whose signal gives no windows to the reason.
   *
   * @param features how far the features stage has come
   * @param refusals the reason in each key's latest dead letter
   */
  Map<String, String> withoutWindows(List<Backlog> features, Map<String, String> refusals) {
    Events<SampleChunk> chunks = new Events<>(settings, Topic.SAMPLES);
    Map<String, Sent> silent = new HashMap<>();
    readCommitted(
        Topic.SAMPLES,
        features,
        record -> {
          if (record.key() == null || !latest.containsKey(record.key())) {
            chunks
                .in(record)
                .filter(chunk -> chunk.getRate() > 0)
                .ifPresent(chunk -> add(chunk, silent));
          }
        });
    silent.values().removeIf(sent -> sent.seconds < ENOUGH_SECONDS);
    Map<String, String> reasons = new TreeMap<>();
    // A commit can show a moment before its results do, so these are read once more.
    if (!silent.isEmpty() && readBands()) {
      silent.keySet().removeAll(latest.keySet());
      silent.forEach((headset, sent) -> reasons.put(headset, reason(sent, refusals.get(headset))));
    }
    return reasons;
  }

  /**
   * From each headset whose windows give no emotions to the reason.
   *
   * @param classify how far the classify stage has come
   */
  Map<String, String> withoutEmotions(List<Backlog> classify, ModelIndex models) {
    Set<String> measured = new TreeSet<>();
    readCommitted(Topic.FEATURES, classify, record -> measured.add(String.valueOf(record.key())));
    Events<EmotionEvent> events = new Events<>(settings, Topic.EMOTION);
    Map<String, Map<String, EmotionEvent>> byModelName = new HashMap<>();
    boolean whole =
        read(
            Topic.EMOTION,
            record ->
                events
                    .in(record)
                    .ifPresent(
                        event ->
                            byModelName
                                .computeIfAbsent(event.getHeadset(), unused -> new TreeMap<>())
                                .put(event.getModelName(), event)));
    Map<String, String> reasons = new TreeMap<>();
    latest.forEach(
        (headset, bands) -> {
          Map<String, EmotionEvent> emotions = byModelName.getOrDefault(headset, Map.of());
          if (!models.hasModelFor(bands.getParticipant(), bands.getSimulated())) {
            reasons.put(headset, "the active models are for simulated signal, or for other people");
          } else if (whole && emotions.isEmpty() && measured.contains(headset)) {
            reasons.put(
                headset, "the classify stage cannot find or use the model that its windows name");
          } else if (whole && unusableSites(bands).isEmpty()) {
            lastingFault(emotions.values()).ifPresent(why -> reasons.put(headset, why));
          }
        });
    return reasons;
  }

  private static Optional<String> lastingFault(Collection<EmotionEvent> latestOfEachModel) {
    return latestOfEachModel.stream().allMatch(event -> LASTING.contains(event.getStatus()))
        ? latestOfEachModel.stream()
            .findFirst()
            .map(
                event ->
                    event.getStatus()
                        + (event.getDetail().isEmpty() ? "" : " (" + event.getDetail() + ")"))
        : Optional.empty();
  }

  private static void add(SampleChunk chunk, Map<String, Sent> byHeadset) {
    Sent sent = byHeadset.computeIfAbsent(chunk.getHeadset(), unused -> new Sent());
    sent.sessions.add(chunk.getSession());
    sent.seconds += chunk.getLength() / chunk.getRate();
  }

  private static String reason(Sent sent, @Nullable String refusal) {
    if (sent.sessions.size() > 2) {
      return "its producer keeps starting new sessions";
    }
    return refusal == null
        ? "its chunks repeat earlier ones, or have too many gaps for a whole window"
        : "its chunks are refused: " + refusal;
  }

  private static String unusableSites(BandsEvent event) {
    return IntStream.range(0, Math.min(event.getSites().size(), event.getQuality().size()))
        .filter(c -> UNUSABLE.contains(event.getQuality().get(c)))
        .mapToObj(c -> event.getSites().get(c) + " (" + event.getQuality().get(c) + ")")
        .collect(Collectors.joining(", "));
  }

  private boolean readBands() {
    Events<BandsEvent> bands = new Events<>(settings, Topic.BANDS);
    return read(
        Topic.BANDS,
        record -> bands.in(record).ifPresent(event -> latest.put(event.getHeadset(), event)));
  }

  private void readCommitted(
      Topic<?> topic, List<Backlog> stage, Consumer<ConsumerRecord<String, byte[]>> each) {
    Map<TopicPartition, Long> committed =
        stage.stream().collect(Collectors.toMap(Backlog::partition, Backlog::committed));
    read(
        topic,
        record -> {
          long upTo =
              committed.getOrDefault(new TopicPartition(record.topic(), record.partition()), -1L);
          if (record.offset() < upTo && record.timestamp() >= since.toEpochMilli()) {
            each.accept(record);
          }
        });
  }

  /** Returns true if it got to the topic's end. */
  private boolean read(Topic<?> topic, Consumer<ConsumerRecord<String, byte[]>> each) {
    topics.followSince(topic, since);
    topics.catchUp(READ_LIMIT, each);
    return topics.caughtUp();
  }
}
