package org.affectstream.producer.play;

import java.util.List;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.signal.SampleBlock;
import org.jspecify.annotations.Nullable;

/** Hides its recordings' dates, so that they play on today's clock as undated ones do. */
public record AsNow(Playable dated) implements Playable {
  @Override
  public String headset() {
    return dated.headset();
  }

  @Override
  public @Nullable Take nextTake() {
    return undated(dated.nextTake());
  }

  @Override
  public @Nullable Take takeFor(String participant) {
    return undated(dated.takeFor(participant));
  }

  private static @Nullable Take undated(@Nullable Take take) {
    return take == null
        ? null
        : new Take(take.participant(), new Undated(take.recording()), take.trials());
  }

  private record Undated(Recording recording) implements Recording {
    @Override
    public RecordingInfo info() {
      RecordingInfo info = recording.info();
      return new RecordingInfo(info.format(), info.layout(), null, info.simulated());
    }

    @Override
    public @Nullable SampleBlock next() {
      return recording.next();
    }

    @Override
    public List<Annotation> annotations() {
      return recording.annotations();
    }

    @Override
    public void close() {
      recording.close();
    }
  }
}
