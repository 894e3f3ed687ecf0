package org.affectstream.analysis.scenes;

import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import org.affectstream.core.audience.Waveforms;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.SampleBuffer;
import org.affectstream.core.signal.Window;

/** Reads chosen stretches of a sitting's signal, in one pass and in bounded memory. */
final class Stretches {
  /**
   * Two seconds that one person saw.
   *
   * @param repeat how often the person had seen the scene before
   * @param index counted from the scene's start
   */
  record Stretch(String scene, int repeat, int index, long firstSample) {
    /** Equal for all who saw the same two seconds. */
    Moment moment() {
      return new Moment(scene, repeat, index);
    }
  }

  record Moment(String scene, int repeat, int index) {}

  private Stretches() {}

  /** A stretch with a gap is passed over. The window is valid only during the call. */
  static void read(
      Sitting sitting, List<Stretch> wanted, Feedback feedback, BiConsumer<Stretch, Window> each) {
    int length = Math.toIntExact(sitting.layout().samples(Waveforms.SECONDS));
    SampleBuffer buffer = new SampleBuffer(sitting.layout());
    try (Recording recording = sitting.signal().open(feedback)) {
      for (Stretch stretch :
          wanted.stream().sorted(Comparator.comparingLong(Stretch::firstSample)).toList()) {
        long first = stretch.firstSample() - sitting.origin();
        recording.skipTo(first);
        buffer.dropBefore(first);
        while (buffer.endSample() < first + length) {
          SampleBlock block = recording.next();
          if (block == null) {
            return;
          }
          if (block.endSample() > first) {
            buffer.add(block);
          }
        }
        Window window = buffer.passingWindow(first, length);
        if (window != null) {
          each.accept(stretch, window);
        }
      }
    }
  }
}
