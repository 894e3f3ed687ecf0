package org.affectstream.ops.bench;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.affectstream.runtime.events.WindowEvents;
import org.affectstream.schemas.avro.EmotionEvent;
import org.jspecify.annotations.Nullable;

/** For each headset and measured window, how late its result was. */
final class Latencies {
  private final long afterSample;
  private final int hop;
  private final int windowsEach;

  /** Each of shape [windowsEach], in ms; NaN until that window's result has come. */
  private final Map<String, double[]> byHeadset = new HashMap<>();

  private long received;
  private long doubled;

  /** Measures the windows that end 1 to {@code windowsEach} hops after that sample. */
  Latencies(long afterSample, int hop, int windowsEach) {
    this.afterSample = afterSample;
    this.hop = hop;
    this.windowsEach = windowsEach;
  }

  /**
   * The event's own time says when its last sample was due, so a sender that falls behind counts as
   * latency.
   */
  void note(EmotionEvent event, Instant arrival) {
    long window = Math.floorDiv(event.getFirstSample() + event.getLength() - afterSample - 1, hop);
    if (window < 0 || window >= windowsEach || !WindowEvents.isOk(event.getStatus())) {
      return;
    }
    double[] millis =
        byHeadset.computeIfAbsent(
            event.getHeadset(),
            unused -> DoubleStream.generate(() -> Double.NaN).limit(windowsEach).toArray());
    if (!Double.isNaN(millis[(int) window])) {
      doubled++;
      return;
    }
    millis[(int) window] =
        Duration.between(event.getTime(), arrival).toNanos() / 1e6
            - 1000 * event.getLength() / event.getRate();
    received++;
  }

  long received() {
    return received;
  }

  long doubled() {
    return doubled;
  }

  /** In ms: the least latency that this share of the received results did not exceed. */
  @Nullable Double percentile(double share) {
    double[] sorted =
        byHeadset.values().stream()
            .flatMapToDouble(Arrays::stream)
            .filter(millis -> !Double.isNaN(millis))
            .sorted()
            .toArray();
    return sorted.length == 0
        ? null
        : Math.round(10 * sorted[(int) Math.ceil(share * sorted.length) - 1]) / 10.0;
  }
}
