package org.affectstream.core.recording.xdf;

import java.util.ArrayList;
import java.util.List;

/** Turns a stream's own times into the recorder's, by the offsets that the recorder measured. */
final class StreamClock {
  // The offsets are noisy and drift slowly, so a straight line is fitted through them. When the
  // sender restarts, its clock does too, and the offset leaps: each such era gets its own line. A
  // stamp belongs to the era whose times it is near. Eras can cover the same times, and then the
  // one whose measurements stand nearest in the file is taken.

  private static final double LEAP_SECONDS = 1;
  private static final double NEAR_SECONDS = 30;
  private static final int MOST_ERAS = 1000;

  private final List<Era> eras = new ArrayList<>();

  void measured(long chunk, double time, double offset) {
    if (!Double.isFinite(time) || !Double.isFinite(offset)) {
      return;
    }
    Era last = eras.isEmpty() ? null : eras.get(eras.size() - 1);
    if (last == null
        || (Math.abs(offset - last.lastOffset) > LEAP_SECONDS && eras.size() < MOST_ERAS)) {
      last = new Era(chunk, time, offset);
      eras.add(last);
    }
    last.add(chunk, time, offset);
  }

  /** The recorder's time for a stamp in that chunk. */
  double corrected(long chunk, double time) {
    Era best = null;
    for (Era era : eras) {
      if (best == null || era.fitsBetterThan(best, chunk, time)) {
        best = era;
      }
    }
    return best == null ? time : time + best.offsetAt(time);
  }

  /** A run of measurements, with the sums for their least-squares line, relative to the first. */
  private static final class Era {
    private final long firstChunk;
    private final double firstTime;
    private final double firstOffset;
    private long lastChunk;
    private double lastTime;
    private double lastOffset;
    private long count;
    private double sumX;
    private double sumY;
    private double sumXx;
    private double sumXy;

    Era(long chunk, double time, double offset) {
      this.firstChunk = chunk;
      this.firstTime = time;
      this.firstOffset = offset;
    }

    void add(long chunk, double time, double offset) {
      lastChunk = chunk;
      lastTime = time;
      lastOffset = offset;
      double x = time - firstTime;
      double y = offset - firstOffset;
      count++;
      sumX += x;
      sumY += y;
      sumXx += x * x;
      sumXy += x * y;
    }

    double offsetAt(double time) {
      double spread = sumXx - sumX * sumX / count;
      double slope =
          lastTime - firstTime > NEAR_SECONDS ? (sumXy - sumX * sumY / count) / spread : 0;
      return firstOffset + sumY / count + slope * (time - firstTime - sumX / count);
    }

    boolean fitsBetterThan(Era other, long chunk, double time) {
      int byTime = Double.compare(secondsFrom(time), other.secondsFrom(time));
      return byTime < 0 || (byTime == 0 && chunksFrom(chunk) < other.chunksFrom(chunk));
    }

    private double secondsFrom(double time) {
      return Math.max(NEAR_SECONDS, Math.max(firstTime - time, time - lastTime));
    }

    private long chunksFrom(long chunk) {
      return Math.max(0, Math.max(firstChunk - chunk, chunk - lastChunk));
    }
  }
}
