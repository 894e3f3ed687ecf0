package org.affectstream.core.session;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.model.Model;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.signal.SampleBlock;

/** Runs a recording through a {@link Session}, without Kafka. */
public final class OfflineSession {
  private OfflineSession() {}

  /** Reads the recording to its end. Its layout must be the session's. */
  public static void run(
      Recording recording, SessionInfo info, List<Model> models, SessionResults results) {
    SampleBlock block = recording.next();
    if (block == null) {
      return;
    }
    boolean keepsOpening = models.stream().anyMatch(Model::needsBaseline);
    List<SampleBlock> opening = new ArrayList<>();
    Session session =
        new Session(info, new SampleClock(block.firstSample(), block.time()), () -> opening);
    for (; block != null; block = recording.next()) {
      if (keepsOpening && block.firstSample() < session.openingEnd()) {
        opening.add(block);
      }
      session.accept(block, unused -> models, results);
    }
  }
}
