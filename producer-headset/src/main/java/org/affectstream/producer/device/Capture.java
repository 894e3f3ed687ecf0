package org.affectstream.producer.device;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.producer.decode.Decoder;
import org.affectstream.producer.decode.Frame;
import org.affectstream.producer.decode.Frames;
import org.jspecify.annotations.Nullable;

/**
 * A file of the bytes that a device sent. It has no times, so only the losses that the bytes show
 * become gaps.
 */
public record Capture(Path file, Device device) implements RecordingSource {
  public static final String PREFIX = "capture:";

  /** How far into a file its first frame is looked for. */
  private static final int SEARCHED_BYTES = 4 << 20;

  @Override
  public String name() {
    return file.toString();
  }

  @Override
  public Recording open(Feedback feedback) {
    InputFiles.checkReadable(file);
    Reader reader = new Reader(message -> feedback.warn(file + ": " + message));
    try {
      reader.findFirstFrame();
    } catch (RuntimeException e) {
      reader.close();
      throw e;
    }
    return reader;
  }

  private final class Reader implements Recording {
    private final Feedback feedback;
    private final Decoder decoder;
    private final InputStream in;
    private final byte[] buffer = new byte[1 << 14];
    private final Deque<SampleBlock> blocks = new ArrayDeque<>();
    private long endSample;
    private long lost;
    private boolean ended;

    Reader(Feedback feedback) {
      this.feedback = feedback;
      this.decoder = device.newDecoder(feedback);
      try {
        this.in = Files.newInputStream(file);
      } catch (IOException e) {
        throw InputFiles.unreadable(file, e);
      }
    }

    void findFirstFrame() {
      for (int reads = 0;
          blocks.isEmpty() && !ended && reads < SEARCHED_BYTES / buffer.length;
          reads++) {
        read();
      }
      if (blocks.isEmpty()) {
        throw new InputException(
            file + ": holds no " + device.protocolName() + " frames; check --protocol and --chips");
      }
    }

    @Override
    public RecordingInfo info() {
      return new RecordingInfo(
          device.protocolName() + " capture", device.layout(), null, device.simulated());
    }

    @Override
    public @Nullable SampleBlock next() {
      while (blocks.isEmpty() && !ended) {
        read();
      }
      return blocks.pollFirst();
    }

    @Override
    public List<Annotation> annotations() {
      return List.of();
    }

    @Override
    public void close() {
      InputFiles.close(in);
    }

    private void read() {
      int length;
      try {
        length = in.read(buffer);
      } catch (IOException e) {
        throw InputFiles.unreadable(file, e);
      }
      ended = length < 0;
      List<Frame> frames = device.kept(ended ? decoder.finish() : decoder.decode(buffer, length));
      for (SampleBlock block : Frames.toBlocks(frames, endSample, device.layout()::micros)) {
        lost += block.firstSample() - endSample;
        endSample = block.endSample();
        blocks.add(block);
      }
      if (ended && lost + decoder.damaged() > 0) {
        feedback.warn(
            lost + " samples are missing; " + decoder.damaged() + " damaged frames were dropped");
      }
    }
  }
}
