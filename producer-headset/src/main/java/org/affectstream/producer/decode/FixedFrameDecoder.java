package org.affectstream.producer.decode;

import java.util.ArrayList;
import java.util.List;

/** Finds frames of one length that have no checksum, only marks which sample bytes can imitate. */
abstract class FixedFrameDecoder implements Decoder {
  /*
   * Locking on. Every alignment at which `runLength` frames in a row bear the mark is a candidate,
   * and the one that is least implausible wins. First come would not do: a channel with a steady
   * offset can bear the mark for ever.
   *
   * Staying on. A frame that lost bytes keeps its own mark, and would give a spike. So a frame is
   * given out only when what follows shows that it had the right length: usually because the next
   * frame plainly continues it, which delays each frame by one sample; otherwise because locking on
   * afresh finds the same alignment.
   *
   * Each decision waits for a fixed number of bytes and looks at no more, so the size of the reads
   * cannot change it.
   */

  /** The doubt of an alignment that must not be used. */
  static final long IMPOSSIBLE = Long.MAX_VALUE;

  private static final int NONE = -1;
  private static final int FEWEST_TO_START = 3;

  /** After damage, for how many frames nothing but a convincing alignment will do. */
  private static final int PATIENCE_FRAMES = 32;

  private final int size;
  private final int runLength;
  private byte[] buffer = new byte[0];
  private int start;
  private int end;
  private boolean locked;
  private boolean seenFrame;
  private long bytesSkipped;
  private long damaged;

  FixedFrameDecoder(int size, int runLength) {
    this.size = size;
    this.runLength = runLength;
  }

  /** Whether the frame at this place has its fixed bits. */
  abstract boolean isMarked(byte[] bytes, int at);

  /** Whether the frame at {@code next} is beyond doubt the successor of the one at {@code at}. */
  abstract boolean continues(byte[] bytes, int at, int next);

  /** How unlike the device's output these marked frames are; 0 is most like it. */
  abstract long doubt(byte[] bytes, int at, int frames);

  /** Adds what a sound frame holds; {@code dropped} damaged frames came just before it. */
  abstract void read(byte[] bytes, int at, long dropped, List<Frame> frames);

  /** Whether so little doubt leaves no room for a better alignment hidden by damage. */
  boolean isConvincing(long doubt) {
    return true;
  }

  /** Whether a frame, sound or not, starts here, by a sign too rare to be chance. */
  boolean hasRareStart(byte[] bytes, int at) {
    return false;
  }

  /** Whether these frames bear the mark as a known fault of the sender would distort it. */
  boolean isDecoy(byte[] bytes, int at, int frames) {
    return false;
  }

  /** Told when a distorted mark was found, and no convincing true one. */
  void onlyDecoyFound() {}

  @Override
  public List<Frame> decode(byte[] bytes, int length) {
    append(bytes, length);
    return scan(false);
  }

  @Override
  public List<Frame> pause() {
    List<Frame> frames = new ArrayList<>();
    if (locked && end - start == size && isMarked(buffer, start)) {
      accept(frames);
    }
    return frames;
  }

  @Override
  public List<Frame> finish() {
    List<Frame> frames = scan(true);
    bytesSkipped += end - start;
    countDropped();
    start = end;
    locked = false;
    seenFrame = false;
    return frames;
  }

  @Override
  public long damaged() {
    return damaged;
  }

  private void append(byte[] bytes, int length) {
    int kept = end - start;
    byte[] target = kept + length > buffer.length ? new byte[2 * (kept + length)] : buffer;
    System.arraycopy(buffer, start, target, 0, kept);
    System.arraycopy(bytes, 0, target, kept, length);
    buffer = target;
    start = 0;
    end = kept + length;
  }

  private List<Frame> scan(boolean ended) {
    List<Frame> frames = new ArrayList<>();
    while (end - start >= size) {
      if (locked
          && end - start >= 2 * size
          && isMarked(buffer, start)
          && continues(buffer, start, start + size)) {
        accept(frames);
      } else if (!ended && end - start < (runLength + 2) * size) {
        break;
      } else if (!locked) {
        int found = bestStart(start, seenFrame && bytesSkipped < (long) PATIENCE_FRAMES * size);
        locked = found != NONE;
        skip(locked ? found - start : size);
      } else if (isMarked(buffer, start) && hadRightLength()) {
        accept(frames);
      } else {
        locked = false;
        skip(1);
      }
    }
    return frames;
  }

  private boolean hadRightLength() {
    int next = start + size;
    if (end - next < 2 * size) {
      return end - next < size || isMarked(buffer, next) || hasRareStart(buffer, next);
    }
    int convincing = bestStart(start + 1, true);
    if (convincing != NONE) {
      return convincing == next;
    }
    // The next frame is damaged in its turn, or an electrode is coming off.
    int later = bestStart(next + 1, true);
    return hasRareStart(buffer, next)
        || (later == NONE ? bestStart(start + 1, false) == next : later == next + size);
  }

  /** The likeliest start of a frame among one frame's length of places. */
  private int bestStart(int from, boolean onlyConvincing) {
    int best = NONE;
    long least = IMPOSSIBLE;
    boolean decoy = false;
    for (int at = from; at < from + size; at++) {
      // Only at the stream's end are there too few bytes for a whole run.
      int frames = Math.min(runLength, (end - at) / size);
      if (frames < (seenFrame ? 2 : FEWEST_TO_START)) {
        break;
      }
      decoy |= !seenFrame && isDecoy(buffer, at, frames);
      long doubt = allMarked(at, frames) ? doubt(buffer, at, frames) : IMPOSSIBLE;
      if (doubt < least) {
        least = doubt;
        best = at;
      }
    }
    if (best != NONE && isConvincing(least)) {
      return best;
    }
    if (decoy) {
      onlyDecoyFound();
    }
    return decoy || onlyConvincing ? NONE : best;
  }

  private boolean allMarked(int at, int frames) {
    for (int k = 0; k < frames; k++) {
      if (!isMarked(buffer, at + k * size)) {
        return false;
      }
    }
    return true;
  }

  private void skip(int bytes) {
    start += bytes;
    bytesSkipped += bytes;
  }

  private void accept(List<Frame> frames) {
    read(buffer, start, countDropped(), frames);
    seenFrame = true;
    start += size;
  }

  /** What comes before the first frame is start-up text, or a frame joined midway: no damage. */
  private long countDropped() {
    // Bytes are lost far more often than added, so all but a few stray ones round up.
    long dropped =
        bytesSkipped == 0 || !seenFrame ? 0 : Math.max(1, (bytesSkipped + size * 7L / 8) / size);
    bytesSkipped = 0;
    damaged += dropped;
    return dropped;
  }
}
