package org.affectstream.ops.metrics;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.affectstream.core.base.InputException;
import org.affectstream.runtime.cluster.Backlog;
import org.affectstream.runtime.cluster.Backlogs;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.cluster.Reader;
import org.affectstream.runtime.cluster.TopicReader;
import org.affectstream.schemas.ClientSettings;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsOptions;
import org.apache.kafka.common.errors.GroupIdNotFoundException;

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
    List<Backlog> backlogs = new Backlogs(settings, admin).of(stage);
    Instant asked = Instant.now();
    Optional<Instant> oldest = topics.oldestWaiting(backlogs);
    return new StageReport(
        stage.stage(),
        members(settings, admin, settings.group(stage.stage())),
        oldest.isEmpty() ? 0 : backlogs.stream().mapToLong(Backlog::records).sum(),
        oldest.map(sent -> Math.max(0, Duration.between(sent, asked).toMillis() / 1e3)).orElse(0.0),
        backlogs.stream().mapToLong(Backlog::missed).sum());
  }

  private static int members(ClientSettings settings, Admin admin, String group) {
    DescribeConsumerGroupsOptions options =
        new DescribeConsumerGroupsOptions().timeoutMs(Cluster.timeoutMillis(settings));
    try {
      return Cluster.await(settings, admin.describeConsumerGroups(List.of(group), options).all())
          .values()
          .stream()
          .mapToInt(description -> description.members().size())
          .sum();
    } catch (InputException e) {
      if (e.getCause() instanceof GroupIdNotFoundException) {
        return 0;
      }
      throw e;
    }
  }
}
