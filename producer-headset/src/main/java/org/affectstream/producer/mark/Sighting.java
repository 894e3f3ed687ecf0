package org.affectstream.producer.mark;

import java.time.Duration;
import java.time.Instant;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.schemas.avro.SampleChunk;

/**
 * One chunk as the samples topic showed it. It ties a session's samples to the signal's clock and
 * to this computer's.
 *
 * @param endSample the index just after the chunk's last sample
 * @param endTime of that sample, on the signal's clock
 * @param sent when the chunk was sent, on this computer's clock
 * @param skew how far the producer's clock is ahead of this computer's; zero unless that is plain
 * @param hurried whether the signal was being sent faster than it was taken
 */
record Sighting(
    SessionInfo session,
    long endSample,
    Instant endTime,
    boolean ended,
    Instant sent,
    Duration skew,
    boolean hurried) {
  /** No delay can make signal arrive before it was taken. */
  private static final Duration MOST_AHEAD = Duration.ofSeconds(2);

  private static final Duration MOST_DELAY = Duration.ofMinutes(1);
  private static final Duration LONGEST_BACKLOG = Duration.ofDays(1);

  static Sighting of(SampleChunk chunk, Instant sent, Duration skew, boolean hurried) {
    SessionInfo session = Chunks.sessionOf(chunk);
    return new Sighting(
        session,
        chunk.getFirstSample() + chunk.getLength(),
        chunk.getTime().plusNanos(1000 * session.layout().micros(chunk.getLength())),
        chunk.getLast(),
        sent,
        skew,
        hurried);
  }

  /** How far the signal's clock is ahead of this computer's; years, for a dated file. */
  Duration offset() {
    return Duration.between(sent, endTime);
  }

  /** Whether old signal is being caught up on, so that the present session is not known yet. */
  boolean isBacklog() {
    return hurried && isBehind(MOST_DELAY) && !isBehind(LONGEST_BACKLOG);
  }

  boolean hasOwnClock() {
    return !skew.isZero()
        || offset().compareTo(MOST_AHEAD) > 0
        || (isBehind(MOST_DELAY) && !isBacklog());
  }

  /** Counted at the nominal rate from this chunk; negative before the session's start. */
  long sampleAt(Instant signalTime) {
    Duration after = Duration.between(endTime, signalTime);
    return endSample
        + Math.round((after.getSeconds() + after.getNano() / 1e9) * session.layout().rate());
  }

  private boolean isBehind(Duration by) {
    return offset().compareTo(by.negated()) < 0;
  }
}
