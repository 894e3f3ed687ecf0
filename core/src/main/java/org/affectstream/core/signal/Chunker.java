package org.affectstream.core.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;

/**
 * Cuts and joins blocks into chunks; they are shorter at a gap or a change of lead-off. Chunks of
 * the usual length end where a window ends, so that no window waits for its chunk to fill.
 */
public final class Chunker {
  /** Asks for chunks of about 1/16 s, or of up to 1/4 s from a producer with many headsets. */
  public static final int USUAL_LENGTH = 0;

  private static final int MOST_PER_SECOND = 16;
  private static final int FEWEST_PER_SECOND = 4;

  /** Most of the pipeline's cost is per record, so a producer aims to send no more each second. */
  private static final int PRODUCER_CHUNKS_PER_SECOND = 512;

  private final Layout layout;
  private final int length;
  private final int longest;
  private final IntSupplier headsets;
  private final List<SampleBlock> parts = new ArrayList<>();
  private long sessionStart;
  private int held;
  private int wanted;

  /** The length is in samples, or {@link #USUAL_LENGTH}. */
  public Chunker(Layout layout, int length) {
    this(layout, length, () -> 1);
  }

  /**
   * @param headsets how many the producer has at the moment
   */
  public Chunker(Layout layout, int length, IntSupplier headsets) {
    int channels = layout.channels().size();
    longest = Limits.CHUNK_VALUES / channels;
    if (length < 0 || length > longest) {
      throw new InputException(
          "--chunk must be from 1 to "
              + longest
              + " samples for "
              + channels
              + " channels, got "
              + length);
    }
    this.layout = layout;
    this.length = length;
    this.headsets = headsets;
  }

  /** Windows are counted from a session's first sample, which is 0 until this is called. */
  public void startSessionAt(long sample) {
    sessionStart = sample;
  }

  /** Hands on the chunks that this block completes. */
  public void add(SampleBlock block, Consumer<SampleBlock> chunks) {
    if (held > 0 && block.length() > 0 && !block.continues(parts.get(parts.size() - 1))) {
      flush(chunks);
    }
    for (int from = 0; from < block.length(); ) {
      if (held == 0) {
        wanted = length == USUAL_LENGTH ? usualLengthFrom(block.firstSample() + from) : length;
      }
      int to = Math.min(block.length(), from + wanted - held);
      parts.add(block.slice(from, to, layout));
      held += to - from;
      from = to;
      if (held == wanted) {
        flush(chunks);
      }
    }
  }

  /** Hands on what is held, as a short chunk. */
  public void flush(Consumer<SampleBlock> chunks) {
    if (held > 0) {
      SampleBlock chunk = parts.size() == 1 ? parts.get(0) : joined();
      parts.clear();
      held = 0;
      chunks.accept(chunk);
    }
  }

  /** The stretch from one window's end to the next is cut into nearly equal pieces. */
  private int usualLengthFrom(long sample) {
    int pieces = MOST_PER_SECOND;
    while (pieces > FEWEST_PER_SECOND
        && pieces * headsets.getAsInt() > PRODUCER_CHUNKS_PER_SECOND) {
      pieces /= 2;
    }
    int hop = BandEnergies.WINDOWING.hop(layout.rate());
    int pastWindowEnd =
        Math.floorMod(sample - sessionStart - BandEnergies.WINDOWING.length(layout.rate()), hop);
    int nextCut = ((pastWindowEnd + 1) * pieces + hop - 1) / hop * hop / pieces;
    return Math.min(longest, nextCut - pastWindowEnd);
  }

  private SampleBlock joined() {
    SampleBlock first = parts.get(0);
    int channels = first.channelCount();
    int[] counts = new int[first.hasCounts() ? channels * held : 0];
    double[] values = new double[first.hasCounts() ? 0 : channels * held];
    for (SampleBlock part : parts) {
      int at = (int) (part.firstSample() - first.firstSample());
      for (int c = 0; c < channels; c++) {
        if (first.hasCounts()) {
          System.arraycopy(part.counts(), c * part.length(), counts, c * held + at, part.length());
        } else {
          System.arraycopy(part.values(), c * part.length(), values, c * held + at, part.length());
        }
      }
    }
    return new SampleBlock(
        first.firstSample(), first.time(), held, counts, values, first.leadOff());
  }
}
