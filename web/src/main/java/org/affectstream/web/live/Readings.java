package org.affectstream.web.live;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.ValenceEvent;
import org.affectstream.web.live.HeadsetState.Point;
import org.jspecify.annotations.Nullable;

/** The latest results of one model name on one headset. */
final class Readings {
  private static final int TREND_SECONDS = 60;

  /** A result is old when the signal is this far past its window, and one window more. */
  private static final double GRACE_SECONDS = 3;

  private record Past(long second, double valence, @Nullable Double smoothed) {}

  private final Deque<Past> trend = new ArrayDeque<>();
  private @Nullable EmotionEvent emotion;
  private @Nullable ValenceEvent valence;

  void take(EmotionEvent event) {
    emotion = event;
  }

  void take(ValenceEvent event) {
    if (valence != null && !valence.getSession().equals(event.getSession())) {
      trend.clear();
    }
    valence = event;
    long second = Math.round((event.getFirstSample() + event.getLength()) / event.getRate());
    Double value = event.getValence();
    Double smoothed = event.getSmoothedValence();
    if (value != null
        && Double.isFinite(value)
        && (trend.isEmpty() || second > trend.getLast().second())) {
      trend.add(new Past(second, rounded(value), smoothed == null ? null : rounded(smoothed)));
      if (trend.size() > TREND_SECONDS) {
        trend.removeFirst();
      }
    }
  }

  Optional<EmotionEvent> emotionAt(BandsEvent now) {
    return Optional.ofNullable(emotion)
        .filter(
            event -> isFresh(event.getSession(), event.getFirstSample(), event.getLength(), now));
  }

  Optional<ValenceEvent> valenceAt(BandsEvent now) {
    return Optional.ofNullable(valence)
        .filter(
            event -> isFresh(event.getSession(), event.getFirstSample(), event.getLength(), now));
  }

  List<Point> trendAt(BandsEvent now) {
    long second = Math.round((now.getFirstSample() + now.getLength()) / now.getRate());
    return trend.stream()
        .filter(past -> second - past.second() <= TREND_SECONDS)
        .map(past -> new Point((int) (second - past.second()), past.valence(), past.smoothed()))
        .toList();
  }

  private static double rounded(double valence) {
    return Math.round(valence * 100) / 100.0;
  }

  private static boolean isFresh(String session, long firstSample, int length, BandsEvent now) {
    long behind = now.getFirstSample() + now.getLength() - (firstSample + length);
    return session.equals(now.getSession()) && behind <= length + GRACE_SECONDS * now.getRate();
  }
}
