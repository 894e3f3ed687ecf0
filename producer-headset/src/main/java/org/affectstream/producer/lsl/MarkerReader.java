package org.affectstream.producer.lsl;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.function.BooleanSupplier;
import org.affectstream.core.base.Feedback;
import org.affectstream.schemas.Times;
import org.jspecify.annotations.Nullable;

/** Reads one marker stream until it ends, and gives each marker its time on this computer. */
final class MarkerReader {
  private static final Duration A_MOMENT = Duration.ofMillis(200);
  private static final int LONGEST_TEXT = 10_000;

  /** A sender may date a marker back, or announce it ahead, by this many microseconds. */
  private static final double OLDEST = 30e6;

  private static final double FURTHEST_AHEAD = 600e6;

  private final Listing stream;
  private final LslNetwork.MarkerListener listener;
  private final Feedback feedback;
  private Inlet.@Nullable Text previous;

  MarkerReader(Listing stream, LslNetwork.MarkerListener listener, Feedback feedback) {
    this.stream = stream;
    this.listener = listener;
    this.feedback = feedback;
  }

  /** The inlet must be open. */
  void read(Inlet inlet, BooleanSupplier goOn) throws IOException {
    while (goOn.getAsBoolean()) {
      inlet
          .pullText(A_MOMENT)
          .ifPresent(marker -> take(marker, inlet.offset(), Times.micros(Instant.now())));
    }
  }

  /**
   * @param offset microseconds from the sender's clock to this computer's time since 1970
   * @param arrival on the latter
   */
  void take(Inlet.Text marker, long offset, long arrival) {
    String text = marker.text().strip();
    if (!text.isEmpty() && !isIdleLevel(marker)) {
      listener.mark(
          timeOf(marker.stamp(), offset, arrival),
          text.substring(0, Math.min(text.length(), LONGEST_TEXT)));
    }
    previous = marker;
  }

  /** A trigger channel with a regular rate rests at 0, and holds each code for some samples. */
  private boolean isIdleLevel(Inlet.Text marker) {
    if (stream.holdsText() || stream.rate() == 0) {
      return false;
    }
    return marker.text().matches("0( 0)*")
        || (previous != null
            && previous.text().equals(marker.text())
            && marker.stamp() - previous.stamp() < A_MOMENT.toNanos() / 1e3);
  }

  private long timeOf(double stamp, long offset, long arrival) {
    for (double time : new double[] {stamp + offset, stamp}) {
      if (time > arrival - OLDEST && time < arrival + FURTHEST_AHEAD) {
        return Math.round(time);
      }
    }
    feedback.warn(
        "the marker stream "
            + stream.title()
            + " has stamps that are neither on LSL's clock nor in Unix time; those markers are timed by their arrival");
    return arrival;
  }
}
