package org.affectstream.ops.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.runtime.session.SessionRule;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.DeadLetter;
import org.affectstream.schemas.avro.EmotionEvent;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Counts what the results show: latency, gaps, signal quality and dead letters. For one thread. */
final class EventMeters {
  static final List<Topic<?>> TOPICS = List.of(Topic.BANDS, Topic.EMOTION, Topic.DEAD_LETTERS);

  private static final Duration SILENCE = Duration.ofSeconds(10);
  private static final int MOST_HEADSETS = 100_000;
  private static final int MOST_WORDS = 30;
  private static final Duration[] LATENCY_BUCKETS =
      LongStream.of(25, 50, 100, 250, 500, 1_000, 2_500, 5_000, 15_000, 60_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private record Latest(String session, long endSample, long seenNanos) {}

  private final Duration forgottenAfter;
  private final Events<BandsEvent> bands;
  private final Events<EmotionEvent> emotions;
  private final Events<DeadLetter> letters;
  private final Timer bandsLatency;
  private final Timer emotionLatency;
  private final Counter gaps;
  private final Counter gapSeconds;
  private final Function<String, Counter> byQuality;
  private final Function<String, Counter> byStatus;
  private final Function<String, Counter> byStage;
  private final Map<String, Latest> headsets = new ConcurrentHashMap<>();

  EventMeters(ClientSettings settings, MeterRegistry meters) {
    forgottenAfter = new SessionRule(settings).silence();
    bands = new Events<>(settings, Topic.BANDS);
    emotions = new Events<>(settings, Topic.EMOTION);
    letters = new Events<>(settings, Topic.DEAD_LETTERS);
    bandsLatency = latency(meters, Topic.BANDS);
    emotionLatency = latency(meters, Topic.EMOTION);
    gaps =
        Counter.builder("affect.signal.gaps")
            .description("Places where a session lacks samples")
            .register(meters);
    gapSeconds =
        Counter.builder("affect.signal.gap.seconds")
            .description("Signal time that no window covers because of them")
            .register(meters);
    byQuality =
        counters(
            meters,
            "affect.channel.windows",
            "Windows of single channels, by their quality",
            "quality");
    byStatus = counters(meters, "affect.results", "Emotion events, by their status", "status");
    byStage = counters(meters, "affect.dead.letters", "Records that a stage refused", "stage");
    // A counter that first appears with 1 shows no increase, so the first letter would raise no
    // alert.
    Stages.NAMES.forEach(stage -> byStage.apply(stage).increment(0));
    Gauge.builder("affect.headsets", this::streaming)
        .description("Headsets with a window in the last 10 s")
        .register(meters);
  }

  void count(ConsumerRecord<String, byte[]> record) {
    Duration age = Duration.ofMillis(Math.max(0, System.currentTimeMillis() - record.timestamp()));
    bands
        .in(record)
        .ifPresent(
            event -> {
              bandsLatency.record(age);
              event.getQuality().forEach(quality -> byQuality.apply(quality).increment());
              countGap(event);
            });
    emotions
        .in(record)
        .ifPresent(
            event -> {
              emotionLatency.record(age);
              byStatus.apply(event.getStatus()).increment();
            });
    letters.in(record).ifPresent(letter -> byStage.apply(letter.getStage()).increment());
  }

  /** Forgets headsets that the stages have forgotten; until then, a gap on their return counts. */
  void forgetOldHeadsets() {
    headsets
        .values()
        .removeIf(latest -> System.nanoTime() - latest.seenNanos() > forgottenAfter.toNanos());
  }

  /** Windows overlap, so one that starts where the last one ended, or later, follows a gap. */
  private void countGap(BandsEvent event) {
    if (headsets.size() >= MOST_HEADSETS) {
      headsets.clear();
    }
    Latest before =
        headsets.put(
            event.getHeadset(),
            new Latest(
                event.getSession(), event.getFirstSample() + event.getLength(), System.nanoTime()));
    if (before != null
        && before.session().equals(event.getSession())
        && event.getFirstSample() > before.endSample()
        && event.getRate() > 0) {
      gaps.increment();
      gapSeconds.increment((event.getFirstSample() - before.endSample()) / event.getRate());
    }
  }

  private long streaming() {
    long now = System.nanoTime();
    return headsets.values().stream()
        .filter(latest -> now - latest.seenNanos() < SILENCE.toNanos())
        .count();
  }

  private static Timer latency(MeterRegistry meters, Topic<?> topic) {
    return Timer.builder("affect.result.latency")
        .description("From the sending of a window's last chunk until its event can be read")
        .tag("topic", topic.name())
        .serviceLevelObjectives(LATENCY_BUCKETS)
        .register(meters);
  }

  /** The words come from the topics, so their number is bounded here. */
  private static Function<String, Counter> counters(
      MeterRegistry meters, String name, String description, String label) {
    Map<String, Counter> known = new HashMap<>();
    return word ->
        known.computeIfAbsent(
            known.containsKey(word) || (known.size() < MOST_WORDS && word.matches("\\w{1,40}"))
                ? word
                : "OTHER",
            value ->
                Counter.builder(name).description(description).tag(label, value).register(meters));
  }
}
