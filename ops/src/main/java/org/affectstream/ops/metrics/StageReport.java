package org.affectstream.ops.metrics;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.affectstream.runtime.cluster.Backlog;
import org.affectstream.runtime.cluster.Backlogs;
import org.affectstream.runtime.cluster.Reader;
import org.affectstream.runtime.cluster.TopicReader;
import org.affectstream.schemas.ClientSettings;
import org.apache.kafka.clients.admin.Admin;

/**
 * How one stage is doing, as the broker sees it.
 *
 * @param instances the members of its group: one a process, unless it has been given more threads
 * @param lagRecords about how many records wait for it
 * @param lagSeconds how long ago the oldest of them was sent; 0 if none waits
 * @param missedRecords offsets that retention has deleted, and that it has yet to skip
 */
public record StageReport(
    String stage, int instances, long lagRecords, double lagSeconds, long missedRecords) {
  static StageReport of(Reader stage, ClientSettings settings, Admin admin, TopicReader topics) {
    Backlogs asking = new Backlogs(settings, admin);
    List<Backlog> backlogs = asking.of(stage);
    Instant asked = Instant.now();
    Optional<Instant> oldest = topics.oldestWaiting(backlogs);
    return new StageReport(
        stage.stage(),
        asking.instances(stage),
        oldest.isEmpty() ? 0 : backlogs.stream().mapToLong(Backlog::records).sum(),
        oldest.map(sent -> Math.max(0, Duration.between(sent, asked).toMillis() / 1e3)).orElse(0.0),
        backlogs.stream().mapToLong(Backlog::missed).sum());
  }
}
