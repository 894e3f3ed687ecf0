package org.affectstream.core.recording.reading;

import java.time.Instant;
import org.affectstream.core.recording.RecordingInfo;

/** Gives a file's blocks their times: its start, or 0, plus the samples before them. */
public record BlockClock(RecordingInfo info) {
  /** In microseconds since 1970. */
  public long timeOf(long sample) {
    Instant start = info.start();
    long origin = start == null ? 0 : start.getEpochSecond() * 1_000_000 + start.getNano() / 1000;
    return origin + info.layout().micros(sample);
  }
}
