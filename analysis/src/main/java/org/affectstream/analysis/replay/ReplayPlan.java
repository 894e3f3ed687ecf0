package org.affectstream.analysis.replay;

import java.time.Instant;
import java.util.List;
import org.affectstream.core.model.Model;
import org.affectstream.store.session.ArchivedSession;
import org.jspecify.annotations.Nullable;

/**
 * What to replay, and how.
 *
 * @param from only windows that start at this time or later count. Earlier signal is still sent, at
 *     full speed, since the baseline and the clock come from it
 * @param to only windows that start before this time count
 * @param model null to follow the archived feature events
 * @param speed times real time; infinite for as fast as it goes
 * @param verify whether to compare the results with the archive's
 * @param tolerance how far a number may be from the archived one; 0 for bit for bit
 * @param keptPrefix the prefix of topics to keep; null to delete them afterwards
 */
public record ReplayPlan(
    List<ArchivedSession> sessions,
    Instant from,
    Instant to,
    @Nullable Model model,
    double speed,
    boolean verify,
    double tolerance,
    @Nullable String keptPrefix) {
  boolean covers(Instant time) {
    return !time.isBefore(from) && time.isBefore(to);
  }
}
