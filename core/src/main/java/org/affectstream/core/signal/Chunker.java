package org.affectstream.core.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;

/** Cuts and joins blocks into chunks of one length; shorter at a gap or a change of lead-off. */
public final class Chunker {
  /** Asks for chunks of about 1/16 s. */
  public static final int USUAL_LENGTH = 0;

  private static final double CHUNKS_A_SECOND = 16;

  private final Layout layout;
  private final int length;
  private final List<SampleBlock> parts = new ArrayList<>();
  private int held;

  /** The length is in samples, or {@link #USUAL_LENGTH}. */
  public Chunker(Layout layout, int length) {
    int channels = layout.channels().size();
    int longest = Limits.CHUNK_VALUES / channels;
    if (length < 0 || length > longest) {
      throw new InputException(
          "--chunk must be from 1 to "
              + longest
              + " samples for "
              + channels
              + " channels, got "
              + length);
    }
    int usual = (int) Math.max(1, Math.round(layout.rate() / CHUNKS_A_SECOND));
    this.layout = layout;
    this.length = length == USUAL_LENGTH ? Math.min(usual, longest) : length;
  }

  /** Hands on the chunks that this block completes. */
  public void add(SampleBlock block, Consumer<SampleBlock> chunks) {
    if (held > 0 && block.length() > 0 && !block.continues(parts.get(parts.size() - 1))) {
      flush(chunks);
    }
    for (int from = 0; from < block.length(); ) {
      int to = Math.min(block.length(), from + length - held);
      parts.add(block.slice(from, to, layout));
      held += to - from;
      from = to;
      if (held == length) {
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
