package org.affectstream.core.recording.neuroscan;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.List;
import org.affectstream.core.recording.reading.NumberType;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.SampleGrid;
import org.affectstream.core.recording.text.InputFiles;

/**
 * Finds how the samples of a Neuroscan file are laid out. No field of the header gives their width,
 * and its count of samples is often 0 or stale, so the samples themselves may have to show it.
 *
 * @param start the first sample's byte
 * @param table where the event table is said to be, which is where the samples end
 * @param stated the header's count of samples on each channel
 */
record CntSizes(
    ReadContext context, FileChannel file, long start, long table, int channels, int stated) {
  private static final int PROBE_BYTES = 1 << 18;
  private static final int FEWEST_FRAMES = 16;

  /**
   * The header says that each channel in turn has so many bytes; up to one sample is interleaved.
   */
  SampleGrid grid(int blockBytes) throws IOException {
    long bytes = (table > start && table <= file.size() ? table : file.size()) - start;
    if (bytes < 2L * channels) {
      throw context.refusal("has a header but no samples");
    }
    NumberType type =
        context.options().bits() == 0
            ? type(bytes)
            : context.options().bits() == 16 ? NumberType.INT16 : NumberType.INT32;
    int frame = channels * type.bytes();
    long run = Math.max(1, blockBytes / type.bytes());
    if (run > 1 && bytes % frame == 0 && bytes % (run * frame) != 0 && isInterleaved(type, bytes)) {
      context.warn(
          "its header says that the channels come in blocks of "
              + blockBytes
              + " bytes, but its size and samples show them interleaved");
      run = 1;
    }
    long samples = bytes / frame / run * run;
    if (table > file.size()) {
      context.warn("is cut short: reading its " + samples + " whole samples");
    } else if (bytes % frame != 0 && stated >= run && stated < samples) {
      samples = stated / run * run;
      context.warn(
          "what follows the "
              + samples
              + " samples that its header states is not whole samples, and is left out");
    }
    if (samples <= 0) {
      throw context.refusal("has a header but no samples");
    }
    return new SampleGrid(start, type, ByteOrder.LITTLE_ENDIAN, channels, samples, run);
  }

  /**
   * Taken as 32-bit numbers, true ones change from one instant to the next mostly in their lower
   * half. Two 16-bit samples side by side change in both halves alike.
   */
  private NumberType type(long bytes) throws IOException {
    for (NumberType type : List.of(NumberType.INT16, NumberType.INT32)) {
      if (stated > 0 && table - start == (long) stated * channels * type.bytes()) {
        return type;
      }
    }
    int frame = channels * Integer.BYTES;
    ByteBuffer probe = probe(bytes, frame);
    double lower = 0;
    double upper = 0;
    for (int at = frame; at < probe.limit(); at += Integer.BYTES) {
      lower += bits((short) (probe.getShort(at) - probe.getShort(at - frame)));
      upper += bits(Math.rint(((double) probe.getInt(at) - probe.getInt(at - frame)) / 0x1p16));
    }
    boolean narrow = upper > lower / 2;
    if (probe.limit() < FEWEST_FRAMES * frame || !(narrow || upper < lower / 3)) {
      throw context.refusal(
          "neither its header nor its samples show whether a sample has 16 or 32 bits; give --bits");
    }
    context.warn(
        "its header does not show the width of a sample; the samples are those of "
            + (narrow ? 16 : 32)
            + " bits, and --bits says otherwise");
    return narrow ? NumberType.INT16 : NumberType.INT32;
  }

  /** Whether values are more like those a frame before them than like their neighbours. */
  private boolean isInterleaved(NumberType type, long bytes) throws IOException {
    int frame = channels * type.bytes();
    ByteBuffer probe = probe(bytes, frame);
    double lead = 0;
    for (int at = frame; at < probe.limit(); at += type.bytes()) {
      double value = type.read(probe, at);
      lead +=
          bits(value - type.read(probe, at - type.bytes()))
              - bits(value - type.read(probe, at - frame));
    }
    return lead > 0;
  }

  /** Whole frames from a quarter of the way in, as recordings often start with zeros. */
  private ByteBuffer probe(long bytes, int frame) throws IOException {
    long skipped = bytes / 4 / frame * frame;
    return InputFiles.littleEndian(
        file, start + skipped, (int) Math.min(PROBE_BYTES, bytes - skipped) / frame * frame);
  }

  /** How many binary digits a change has. */
  private static int bits(double change) {
    return Long.SIZE - Long.numberOfLeadingZeros((long) Math.abs(change));
  }
}
