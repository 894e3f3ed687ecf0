package org.affectstream.runtime.session;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.affectstream.core.base.InputException;
import org.affectstream.core.signal.SampleBlock;

/**
 * All that {@link SessionRule} remembers of a session. It holds no id and no signal.
 *
 * @param description from {@link Hashes#ofDescription}; empty if it is not known
 * @param serial counts the headset's sessions, to order those whose chunks were sent together
 * @param endTime the time just after the newest sample, in microseconds since 1970, or {@link
 *     #UNKNOWN}
 * @param sentMillis the Kafka timestamp of the newest chunk that was taken, or {@link #UNKNOWN}
 * @param refusedEnd where the chunk before ended if it was refused as out of place, else {@link
 *     #UNKNOWN}
 */
public record Progress(
    String description,
    long serial,
    Coverage coverage,
    long endTime,
    long sentMillis,
    long refusedEnd,
    boolean ended) {
  public static final long UNKNOWN = Long.MIN_VALUE;

  private static final byte VERSION = 1;

  /** A session of which no more than this is known, as in the first release's state or ledger. */
  public static Progress upTo(String description, long endSample, boolean ended) {
    return new Progress(description, 0, Coverage.upTo(endSample), UNKNOWN, UNKNOWN, UNKNOWN, ended);
  }

  /** The index at which the session goes on. */
  public long endSample() {
    return coverage.end();
  }

  /** Moved on to the end of a chunk that is known to have been taken, and not after a gap. */
  public Progress reaching(Chunk chunk, long chunkSentMillis) {
    long end = chunk.block().endSample();
    return end <= endSample()
        ? this
        : taking(
            chunk,
            coverage.plus(endSample(), end),
            sentMillis == UNKNOWN ? UNKNOWN : chunkSentMillis);
  }

  /** Whether this follows from that one by {@link #reaching} alone. */
  public boolean onlyAdvances(Progress before) {
    return refusedEnd == before.refusedEnd
        && ended == before.ended
        && coverage.gaps().equals(before.coverage.gaps())
        && coverage.strays().equals(before.coverage.strays());
  }

  public Progress closed() {
    return new Progress(description, serial, coverage, endTime, sentMillis, UNKNOWN, true);
  }

  Progress taking(Chunk chunk, Coverage after, long chunkSentMillis) {
    SampleBlock block = chunk.block();
    long time =
        block.length() == 0
            ? endTime
            : block.time() + chunk.session().layout().micros(block.length());
    return new Progress(description, serial, after, time, chunkSentMillis, UNKNOWN, chunk.last());
  }

  Progress refusing(SampleBlock block) {
    return new Progress(
        description, serial, coverage, endTime, sentMillis, block.endSample(), ended);
  }

  /** The stored form, which starts with its version. */
  public byte[] toBytes() {
    byte[] hash = description.getBytes(StandardCharsets.US_ASCII);
    ByteBuffer out = ByteBuffer.allocate(3 + hash.length + 4 * Long.BYTES + coverage.byteCount());
    out.put(VERSION).put((byte) hash.length).put(hash).putLong(serial);
    coverage.writeTo(out);
    out.putLong(endTime).putLong(sentMillis).putLong(refusedEnd).put((byte) (ended ? 1 : 0));
    return out.array();
  }

  public static Progress readFrom(ByteBuffer in) {
    int version = in.get();
    if (version != VERSION) {
      throw new InputException(
          "a session's progress is stored in version "
              + version
              + ", from a newer affectstream; this one reads version "
              + VERSION);
    }
    byte[] hash = new byte[in.get()];
    in.get(hash);
    return new Progress(
        new String(hash, StandardCharsets.US_ASCII),
        in.getLong(),
        Coverage.readFrom(in),
        in.getLong(),
        in.getLong(),
        in.getLong(),
        in.get() == 1);
  }
}
