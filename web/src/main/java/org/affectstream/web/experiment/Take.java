package org.affectstream.web.experiment;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import java.time.Instant;
import java.util.Map;
import org.affectstream.schemas.Times;
import org.jspecify.annotations.Nullable;

/** One person's trial or rest that was shown to its end, as its run's file holds it. */
@JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
final class Take {
  /** In place of a trial's position. */
  static final int REST = -1;

  /** What the EEG was like. */
  enum Signal {
    /** The results for its time have not come yet. */
    AWAITED,
    USABLE,
    LOOSE,
    MISSING
  }

  int position;
  String session = "";

  /** Microseconds since 1970. */
  long start;

  double seconds;
  Signal signal = Signal.AWAITED;

  /** The sample that the archive must reach before a usable take is trained on. */
  long cleanUntil;

  /** Null until the person has answered; empty if the time ran out. */
  @Nullable Map<String, Double> ratings;

  static Take of(int position, String session, Instant start, double seconds) {
    Take take = new Take();
    take.position = position;
    take.session = session;
    take.start = Times.micros(start);
    take.seconds = seconds;
    return take;
  }

  Instant startTime() {
    return Times.instant(start);
  }

  Instant endTime() {
    return Times.instant(start + Math.round(seconds * 1e6));
  }

  boolean failed() {
    return signal == Signal.LOOSE || signal == Signal.MISSING;
  }
}
