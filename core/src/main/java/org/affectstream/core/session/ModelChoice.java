package org.affectstream.core.session;

import java.util.List;
import org.affectstream.core.model.Model;

/**
 * Which models a session's windows go through: the active ones live, the archived ones in replay.
 */
public interface ModelChoice {
  ModelChoice NONE = session -> List.of();

  /** Asked for every block, so it must be quick. */
  List<Model> modelsFor(SessionInfo session);

  /** Whether one of those models is to see the window that starts at this sample. */
  default boolean applies(SessionInfo session, Model model, long firstSample) {
    return true;
  }
}
