package org.affectstream.core.recording.export;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.Quality;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.SampleBuffer;
import org.affectstream.core.signal.Window;

/** Counts the seconds in which each channel was unusable, for BIDS's status of a channel. */
final class ChannelHealth {
  private final SampleBuffer buffer;
  private final int second;

  /** Shape [channels]: the unusable seconds by their fault. */
  private final List<Map<Quality, Long>> faults = new ArrayList<>();

  private long judged;
  private long next;

  ChannelHealth(Layout layout) {
    this.buffer = new SampleBuffer(layout);
    this.second = (int) layout.samples(1);
    layout.channels().forEach(channel -> faults.add(new EnumMap<>(Quality.class)));
  }

  void add(SampleBlock block) {
    next = block.firstSample() > buffer.endSample() ? block.firstSample() : next;
    buffer.add(block);
    for (; next + second <= buffer.endSample(); next += second) {
      Window window = Objects.requireNonNull(buffer.passingWindow(next, second));
      judged++;
      for (int c = 0; c < faults.size(); c++) {
        Quality fault = window.traces().get(c).fault();
        if (!fault.usable()) {
          faults.get(c).merge(fault, 1L, Long::sum);
        }
      }
    }
    buffer.dropBefore(next);
  }

  /** Bad if it was unusable for more than half the time; empty if no second was whole. */
  String status(int channel) {
    long unusable = faults.get(channel).values().stream().mapToLong(Long::longValue).sum();
    return judged == 0 ? "" : 2 * unusable > judged ? "bad" : "good";
  }

  /** Such as "flat in 12 of 60 s"; empty if it was always usable. */
  String description(int channel) {
    return faults.get(channel).entrySet().stream()
        .map(
            fault ->
                fault.getKey().name().toLowerCase(Locale.ROOT).replace('_', ' ')
                    + " in "
                    + fault.getValue()
                    + " of "
                    + judged
                    + " s")
        .collect(Collectors.joining("; "));
  }
}
