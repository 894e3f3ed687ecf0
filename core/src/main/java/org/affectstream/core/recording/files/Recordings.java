package org.affectstream.core.recording.files;

import java.nio.file.Path;
import java.util.List;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.RecordingSource;

/** The way in to recordings in files. */
public final class Recordings {
  private Recordings() {}

  /** The recording in a file of any known format. Nothing is read until it is opened. */
  public static RecordingSource source(Path file, ReadOptions options) {
    return new FileSource(file, options, true);
  }

  /** The same as the file alone has it, without the tables that BIDS keeps beside it. */
  public static RecordingSource alone(Path file, ReadOptions options) {
    return new FileSource(file, options, false);
  }

  /**
   * Several recordings as one session. Each starts after a gap, at the next whole multiple of the
   * rounded rate. They must have one rate, and each must have the first one's channels.
   */
  public static RecordingSource joined(List<RecordingSource> parts) {
    if (parts.isEmpty()) {
      throw new IllegalArgumentException("Recordings: there is nothing to join");
    }
    return parts.size() == 1 ? parts.get(0) : new JoinedSource(List.copyOf(parts));
  }
}
