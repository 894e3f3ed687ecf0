package org.affectstream.core.recording.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.RecordingSummary;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.junit.jupiter.api.Assertions;

/** A whole recording in memory, with the warnings that reading it gave. */
record Loaded(RecordingSummary summary, List<SampleBlock> blocks, String warnings) {
  static Loaded from(Path file) {
    return from(file, ReadOptions.NONE);
  }

  static Loaded from(Path file, ReadOptions options) {
    return from(Recordings.source(file, options));
  }

  static Loaded from(RecordingSource source) {
    List<SampleBlock> blocks = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    RecordingSummary summary = RecordingSummary.of(source, warnings::add, blocks::add);
    return new Loaded(summary, blocks, String.join("\n", warnings));
  }

  /** The message with which the file is refused; it must name the file. */
  static String refusal(Path file, ReadOptions options) {
    String message =
        Assertions.assertThrows(InputException.class, () -> from(file, options)).getMessage();
    assertThat(message).contains(file.getFileName().toString());
    return message;
  }

  static String refusal(Path file) {
    return refusal(file, ReadOptions.NONE);
  }

  Layout layout() {
    return summary.info().layout();
  }

  List<String> names() {
    return layout().channels().stream().map(Channel::name).toList();
  }

  double[] microvolts(int channel) {
    return blocks.stream()
        .flatMapToDouble(
            block -> IntStream.range(0, block.length()).mapToDouble(i -> block.stored(channel, i)))
        .map(layout().channels().get(channel)::microvolts)
        .toArray();
  }

  /** Each as "sample text". */
  List<String> markers() {
    return summary.annotations().stream()
        .map(marker -> marker.sample() + " " + marker.text())
        .toList();
  }
}
