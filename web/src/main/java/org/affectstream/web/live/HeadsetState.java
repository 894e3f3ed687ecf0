package org.affectstream.web.live;

import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * The latest that is known of one headset, as the API gives it. {@code openapi.json} describes each
 * field.
 *
 * @param time the end of the latest window, on the signal's clock
 * @param quality shape [sites]; empty unless the signal is current
 * @param valenceTrend oldest first
 * @param results one for each model name; empty unless the signal is current
 */
public record HeadsetState(
    String headset,
    String session,
    String participant,
    boolean simulated,
    Condition state,
    String message,
    String time,
    double sessionSeconds,
    double lagSeconds,
    int gaps,
    long missedWindows,
    double rate,
    List<String> sites,
    List<String> quality,
    @Nullable Double valence,
    @Nullable Double smoothedValence,
    List<Point> valenceTrend,
    List<Result> results) {

  /** Whether a site of this quality gives no usable signal. */
  public static boolean isFault(String quality) {
    return Verdict.FAULTS.containsKey(quality);
  }

  /** From the most urgent. */
  public enum Condition {
    LOOSE,
    STALE,
    BEHIND,
    NO_RESULT,
    CALIBRATING,
    NO_MODEL,
    OK,
    ENDED;

    /** Whether signal is arriving, and in time. */
    public boolean current() {
      return this != STALE && this != BEHIND && this != ENDED;
    }
  }

  /** A valence, this many seconds of signal before the latest window's end. */
  public record Point(int ago, double valence, @Nullable Double smoothedValence) {}

  /** One model's latest emotion event. */
  public record Result(
      String model,
      String modelName,
      String status,
      String detail,
      @Nullable String label,
      SortedMap<String, Double> probabilities,
      List<String> flags,
      SortedMap<String, Double> smoothedProbabilities,
      @Nullable String smoothedLabel,
      @Nullable String evidence) {}
}
