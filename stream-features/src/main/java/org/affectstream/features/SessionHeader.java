package org.affectstream.features;

import java.nio.ByteBuffer;
import org.affectstream.core.session.SampleClock;
import org.affectstream.runtime.session.Progress;

/**
 * What a session's chunks alone do not tell.
 *
 * @param progress may lag behind by chunks that only went on, which a restart finds again
 * @param touchedMillis roughly when its last chunk was processed
 * @param settledOffset a restart must not take the session's records up to this offset from the
 *     topic: some were refused, and the store has the rest
 * @param shed whether it was closed for lack of memory
 */
record SessionHeader(
    SampleClock clock, Progress progress, long touchedMillis, long settledOffset, boolean shed) {
  /*
   * The first release stored four longs: the clock's two, the length once ended or else -1, and
   * the time. They still come first, so either release reads the other's headers in an upgrade.
   */

  private static final long OPEN = -1;

  byte[] toBytes() {
    byte[] rest = progress.toBytes();
    return ByteBuffer.allocate(5 * Long.BYTES + 1 + rest.length)
        .putLong(clock.sample())
        .putLong(clock.time())
        .putLong(progress.ended() ? progress.endSample() : OPEN)
        .putLong(touchedMillis)
        .put(rest)
        .putLong(settledOffset)
        .put((byte) (shed ? 1 : 0))
        .array();
  }

  static SessionHeader fromBytes(byte[] value) {
    ByteBuffer in = ByteBuffer.wrap(value);
    SampleClock clock = new SampleClock(in.getLong(), in.getLong());
    long endedAt = in.getLong();
    long touchedMillis = in.getLong();
    if (!in.hasRemaining()) {
      Progress progress = Progress.upTo("", Math.max(0, endedAt), endedAt != OPEN);
      return new SessionHeader(clock, progress, touchedMillis, -1, false);
    }
    return new SessionHeader(
        clock, Progress.readFrom(in), touchedMillis, in.getLong(), in.get() == 1);
  }
}
