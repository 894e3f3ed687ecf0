package org.affectstream.producer.simulate;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongUnaryOperator;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.producer.decode.AdsChip;
import org.affectstream.producer.decode.AdsDecoder;
import org.affectstream.producer.decode.AdsFrame;
import org.affectstream.producer.decode.Decoder;
import org.affectstream.producer.decode.Frame;
import org.affectstream.producer.decode.Frames;
import org.affectstream.producer.send.Cue;
import org.affectstream.producer.simulate.Script.Scene;

/** An endless sitting. Every sample is written as an ADS1298 frame and read by the real decoder. */
final class SimulatedRecording implements Recording {
  private static final AdsChip CHIP = AdsChip.ADS1298;

  static final Layout LAYOUT =
      new Layout(
          Brain.RATE,
          Site.HEADSET.stream()
              .map(
                  site ->
                      CHIP.channel(site.name(), site, CHIP.defaultGain(), CHIP.referenceVolts()))
              .toList());
  static final RecordingInfo INFO = new RecordingInfo("simulated ADS1298", LAYOUT, null, true);

  private static final int FRAMES_A_READ = Brain.RATE / 16;
  private static final double COUNTS_PER_MICROVOLT = 1 / LAYOUT.channels().get(0).scale();

  private final Brain brain;
  private final Script script;
  private final LongUnaryOperator leadOffAt;
  private final Decoder decoder = new AdsDecoder(AdsFrame.ONE_CHIP, Feedback.NONE);
  private final ByteBuffer wire = ByteBuffer.allocate(FRAMES_A_READ * AdsFrame.ONE_CHIP.bytes());
  private final double[] microvolts = new double[AdsChip.CHANNELS];
  private final int[] counts = new int[AdsChip.CHANNELS];
  private final Deque<SampleBlock> decoded = new ArrayDeque<>();
  private final Deque<Cue> trials = new ArrayDeque<>();
  private long samplesMade;
  private long samplesDecoded;

  /** {@code leadOffAt} gives, for a sample's index, a bit for each loose electrode. */
  SimulatedRecording(long seed, Staging staging, LongUnaryOperator leadOffAt) {
    SplittableRandom seeds = new SplittableRandom(seed);
    this.brain = new Brain(seeds.nextLong(), staging);
    this.script = new Script(staging.shared() ? 0 : seeds.nextLong(), staging);
    this.leadOffAt = leadOffAt;
    trials.add(script.scene().cue());
  }

  /** The scenes begun so far; the caller may remove them. */
  Deque<Cue> trials() {
    return trials;
  }

  @Override
  public RecordingInfo info() {
    return INFO;
  }

  @Override
  public SampleBlock next() {
    while (decoded.isEmpty()) {
      wire.clear();
      while (wire.hasRemaining()) {
        wire.put(nextFrame());
      }
      List<Frame> frames = decoder.decode(wire.array(), wire.position());
      for (SampleBlock block : Frames.toBlocks(frames, samplesDecoded, LAYOUT::micros)) {
        decoded.add(block);
        samplesDecoded = block.endSample();
      }
    }
    return decoded.removeFirst();
  }

  @Override
  public List<Annotation> annotations() {
    return List.of();
  }

  @Override
  public void close() {}

  private byte[] nextFrame() {
    brain.next(currentScene().mood(), microvolts);
    long leadOff = leadOffAt.applyAsLong(samplesMade++);
    for (int c = 0; c < counts.length; c++) {
      // The lead-off current pulls an open input to the rail.
      boolean loose = (leadOff >>> c & 1) != 0;
      counts[c] =
          loose ? AdsChip.HIGHEST_COUNT : (int) Math.round(microvolts[c] * COUNTS_PER_MICROVOLT);
    }
    return AdsFrame.ONE_CHIP.encode(counts, leadOff);
  }

  private Scene currentScene() {
    if (samplesMade == script.scene().to()) {
      script.advance();
      trials.add(script.scene().cue());
    }
    return script.scene();
  }
}
