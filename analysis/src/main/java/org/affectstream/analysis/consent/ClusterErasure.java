package org.affectstream.analysis.consent;

import java.util.List;
import java.util.Map;
import org.affectstream.core.base.Feedback;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.cluster.Reader;
import org.affectstream.runtime.consent.Withdrawals;
import org.affectstream.schemas.ClientSettings;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.TopicPartition;

/**
 * What is left of a person on a cluster, once all that can go has gone.
 *
 * @param records by topic, for those that still hold any
 * @param stateRecords in the stages' changelogs
 * @param stoppedStages those that take nothing and clear nothing until they are started
 */
public record ClusterErasure(
    Map<String, Long> records, long stateRecords, List<String> stoppedStages) {
  /** The withdrawals must have been published. */
  public static ClusterErasure run(
      ClientSettings settings, String participant, Withdrawals withdrawals, Feedback feedback) {
    try (Admin admin = Cluster.connect(settings)) {
      TopicTrim trim = new TopicTrim(settings, admin);
      List<String> stopped = trim.stoppedStages();
      boolean stagesRun = stopped.stream().allMatch(Reader.STORE.stage()::equals);
      Changelogs changelogs = new Changelogs(settings, admin, participant, withdrawals);
      long stateRecords = changelogs.clear(stagesRun, feedback).total();

      trim.awaitStages(feedback);
      Map<TopicPartition, Long> taken = trim.taken();
      // Read after the offsets, so that no session can have come to need older samples since.
      changelogs
          .read()
          .samplesNeededFrom()
          .forEach(
              (samples, from) -> taken.computeIfPresent(samples, (same, to) -> Math.min(from, to)));
      trim.deleteBefore(taken);
      return new ClusterErasure(trim.count(participant, withdrawals), stateRecords, stopped);
    }
  }

  public boolean isComplete() {
    return records.isEmpty() && stateRecords == 0;
  }
}
