package org.affectstream.ops.metrics;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.ops.broker.DiskSpace;
import org.affectstream.runtime.cluster.Backlogs;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.cluster.Reader;
import org.affectstream.runtime.cluster.TopicReader;
import org.affectstream.runtime.models.ModelCatalog;
import org.affectstream.runtime.models.ModelIndex;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.DeadLetter;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeLogDirsOptions;
import org.apache.kafka.clients.admin.LogDirDescription;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartitionInfo;

/**
 * A cluster's state at one moment, in plain words.
 *
 * @param problems what needs someone to act
 * @param notes what is worth knowing, and stops nothing
 * @param headsets those with a window in the last 10 s
 */
public record ClusterStatus(
    boolean ok,
    List<String> problems,
    List<String> notes,
    int brokers,
    List<StageReport> stages,
    List<String> headsets) {
  private static final Duration LETTERS_WITHIN = Duration.ofHours(1);
  private static final Duration READ_LIMIT = Duration.ofSeconds(5);
  private static final double LATE_SECONDS = 30;
  private static final double ARCHIVE_LATE_SECONDS = 300;
  private static final int MOST_HEADSET_LINES = 20;

  /** Only looks; throws {@link InputException} if the broker cannot be reached. */
  public static ClusterStatus of(ClientSettings settings) {
    Admin admin = Cluster.connect(settings);
    try (TopicReader topics = new TopicReader(settings)) {
      return new Survey(settings, admin, topics).run();
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  private static final class Survey {
    private final ClientSettings settings;
    private final Admin admin;
    private final TopicReader topics;
    private final List<String> problems = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final List<StageReport> stages = new ArrayList<>();
    private final Map<String, String> refusalsByKey = new HashMap<>();
    private List<String> headsets = List.of();

    Survey(ClientSettings settings, Admin admin, TopicReader topics) {
      this.settings = settings;
      this.admin = admin;
      this.topics = topics;
    }

    ClusterStatus run() {
      Collection<Node> nodes = Cluster.await(settings, admin.describeCluster().nodes());
      int brokers = nodes.size();
      boolean readable = checkRegistry();
      checkDisks(nodes);
      if (checkTopics(brokers)) {
        Stream.of(Reader.values()).forEach(this::checkStage);
        if (readable) {
          checkDeadLetters();
          checkHeadsets();
        }
      }
      return new ClusterStatus(problems.isEmpty(), problems, notes, brokers, stages, headsets);
    }

    private boolean checkRegistry() {
      try {
        settings.registry().check();
        return true;
      } catch (InputException e) {
        problems.add("No client can start: " + e.getMessage() + ".");
        return false;
      }
    }

    /** Whether every partition can be read. */
    private boolean checkTopics(int brokers) {
      List<String> names = Topic.ALL.stream().map(settings::topic).toList();
      if (!Cluster.await(settings, admin.listTopics().names()).containsAll(names)) {
        problems.add(
            "The topics "
                + settings.prefix()
                + ".* do not exist: no stage has run here with this --prefix.");
        return false;
      }
      List<TopicPartitionInfo> partitions =
          Cluster.await(settings, admin.describeTopics(names).allTopicNames()).values().stream()
              .flatMap(topic -> topic.partitions().stream())
              .toList();
      long offline =
          partitions.stream()
              .filter(partition -> partition.leader() == null || partition.leader().isEmpty())
              .count();
      long thin =
          partitions.stream()
              .filter(partition -> partition.isr().size() < partition.replicas().size())
              .count();
      if (offline > 0) {
        problems.add(
            offline + " partitions are on brokers that are down, so their headsets cannot send.");
      } else if (thin > 0) {
        problems.add(thin + " partitions lack a copy: a broker is down, or catching up.");
      }
      if (brokers > 1
          && partitions.stream().anyMatch(partition -> partition.replicas().size() == 1)) {
        notes.add(
            "Some topics have one copy only, so losing that broker loses them. See affect.replication.");
      }
      return offline == 0;
    }

    private void checkStage(Reader stage) {
      StageReport report = StageReport.of(stage, settings, admin, topics);
      stages.add(report);
      String name = stage.stage();
      if (report.instances() == 0) {
        problems.add(
            "The "
                + name
                + " stage is not running"
                + (report.lagRecords() == 0
                    ? ""
                    : ", and about " + report.lagRecords() + " records wait for it")
                + ". Start it with 'affect run "
                + name
                + "'.");
      } else if (stage == Reader.STORE && report.lagSeconds() > ARCHIVE_LATE_SECONDS) {
        problems.add(
            "The archive is "
                + Math.round(report.lagSeconds() / 60)
                + " minutes behind. Is its disk full? The store stage's log says.");
      } else if (stage != Reader.STORE && report.lagSeconds() > LATE_SECONDS) {
        problems.add(
            "The "
                + name
                + " stage is "
                + Math.round(report.lagSeconds())
                + " s behind. If that grows, start another with 'affect run "
                + name
                + "'.");
      }
      if (report.missedRecords() > 0) {
        problems.add(
            "Data is lost: retention deleted up to "
                + report.missedRecords()
                + " records before the "
                + name
                + " stage read them.");
      }
    }

    private void checkDisks(Collection<Node> brokers) {
      DescribeLogDirsOptions options =
          new DescribeLogDirsOptions().timeoutMs(Cluster.timeoutMillis(settings));
      try {
        Cluster.await(
                settings,
                admin
                    .describeLogDirs(brokers.stream().map(Node::id).toList(), options)
                    .allDescriptions())
            .forEach(
                (broker, folders) ->
                    folders.forEach((path, folder) -> checkDisk(broker, path, folder)));
      } catch (InputException notAllowed) {
        // A shared cluster may not show its disks, and then someone else looks after them.
      }
    }

    private void checkDisk(int broker, String path, LogDirDescription folder) {
      DiskSpace space =
          new DiskSpace(folder.usableBytes().orElse(0), folder.totalBytes().orElse(0));
      if (space.low()) {
        (space.nearlyFull() ? problems : notes)
            .add(
                "Broker "
                    + broker
                    + " has only "
                    + space.freeText()
                    + " free in "
                    + path
                    + ", and stops when that is full.");
      }
    }

    private void checkHeadsets() {
      ModelIndex models = ModelCatalog.index(settings);
      Backlogs backlogs = new Backlogs(settings, admin);
      HeadsetSurvey survey = new HeadsetSurvey(settings, topics);
      report("no results", survey.withoutWindows(backlogs.of(Reader.FEATURES), refusalsByKey));
      if (models.anyActive()) {
        report("no emotions", survey.withoutEmotions(backlogs.of(Reader.CLASSIFY), models));
      } else {
        notes.add(
            "No model is active, so there are band energies but no emotions. See 'affect models --help'.");
      }
      survey.unusableElectrodes().stream().limit(MOST_HEADSET_LINES).forEach(notes::add);
      headsets = survey.streaming();
    }

    private void report(String lack, Map<String, String> reasonsByHeadset) {
      reasonsByHeadset.entrySet().stream()
          .limit(MOST_HEADSET_LINES)
          .map(
              each ->
                  "Headset "
                      + each.getKey()
                      + " sends signal but gets "
                      + lack
                      + ": "
                      + each.getValue()
                      + ".")
          .forEach(problems::add);
      if (reasonsByHeadset.size() > MOST_HEADSET_LINES) {
        problems.add(
            (reasonsByHeadset.size() - MOST_HEADSET_LINES) + " more headsets get " + lack + ".");
      }
    }

    private void checkDeadLetters() {
      Events<DeadLetter> letters = new Events<>(settings, Topic.DEAD_LETTERS);
      AtomicLong count = new AtomicLong();
      AtomicReference<String> reason = new AtomicReference<>();
      topics.followSince(Topic.DEAD_LETTERS, Instant.now().minus(LETTERS_WITHIN));
      topics.catchUp(
          READ_LIMIT,
          record ->
              letters
                  .in(record)
                  .ifPresent(
                      letter -> {
                        count.incrementAndGet();
                        reason.set(letter.getReason());
                        if (letter.getKey() != null) {
                          refusalsByKey.put(
                              StandardCharsets.UTF_8.decode(letter.getKey()).toString(),
                              letter.getReason());
                        }
                      }));
      if (count.get() > 0) {
        notes.add(
            "Records refused in the last hour: "
                + count
                + ". The latest: "
                + reason
                + ". See 'affect tail dead-letters --from-start'.");
      }
    }
  }
}
