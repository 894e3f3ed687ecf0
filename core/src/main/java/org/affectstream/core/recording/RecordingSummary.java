package org.affectstream.core.recording;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.signal.SampleBlock;

/**
 * What one pass through a recording shows.
 *
 * @param samples on each channel, gaps not counted
 * @param annotations in order of their samples
 */
public record RecordingSummary(
    RecordingInfo info, long samples, List<Gap> gaps, List<Annotation> annotations) {
  public static RecordingSummary of(RecordingSource source, Feedback feedback) {
    return of(source, feedback, block -> {});
  }

  /** Also shows each block to an observer. */
  public static RecordingSummary of(
      RecordingSource source, Feedback feedback, Consumer<SampleBlock> observer) {
    try (Recording recording = source.open(feedback)) {
      List<Gap> gaps = new ArrayList<>();
      long samples = 0;
      long end = 0;
      for (SampleBlock block; (block = recording.next()) != null; ) {
        if (block.length() == 0) {
          continue;
        }
        if (block.firstSample() > end) {
          gaps.add(new Gap(end, block.firstSample() - end));
        }
        end = block.endSample();
        samples += block.length();
        observer.accept(block);
      }
      List<Annotation> annotations =
          recording.annotations().stream()
              .sorted(Comparator.comparingLong(Annotation::sample))
              .toList();
      return new RecordingSummary(recording.info(), samples, List.copyOf(gaps), annotations);
    }
  }

  /** The index just after the last sample. */
  public long endSample() {
    return samples + gaps.stream().mapToLong(Gap::length).sum();
  }

  /** From the first sample to the end of the last, gaps included. */
  public double seconds() {
    return endSample() / info.layout().rate();
  }
}
