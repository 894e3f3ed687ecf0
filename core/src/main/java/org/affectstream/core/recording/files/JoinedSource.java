package org.affectstream.core.recording.files;

import java.util.List;
import java.util.stream.Collectors;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingSource;

/** Two or more recordings that play as one. */
record JoinedSource(List<RecordingSource> parts) implements RecordingSource {
  @Override
  public String name() {
    return parts.stream().map(RecordingSource::name).collect(Collectors.joining(" + "));
  }

  @Override
  public Recording open(Feedback feedback) {
    return new JoinedRecording(parts, feedback);
  }
}
