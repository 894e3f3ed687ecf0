package org.affectstream.analysis.replay;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import org.affectstream.classify.ClassifyStage;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.features.FeaturesStage;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.pipeline.Folders;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.GroupNotEmptyException;
import org.jspecify.annotations.Nullable;

/** A replay's own topics and local state. Live consumers and the archive never see them. */
final class ReplayTopics implements AutoCloseable {
  private static final int LONGEST_LIVE_PREFIX = 80;
  private static final List<String> STAGES = List.of(FeaturesStage.NAME, ClassifyStage.NAME);

  private final ClientSettings settings;
  private final boolean keep;
  private final Feedback feedback;
  private final Path state;

  /**
   * @param keptPrefix null for topics that are deleted afterwards
   */
  ReplayTopics(ClientSettings live, @Nullable String keptPrefix, Feedback feedback) {
    String stem = live.prefix().substring(0, Math.min(live.prefix().length(), LONGEST_LIVE_PREFIX));
    ClientSettings own =
        live.withPrefix(
            keptPrefix != null
                ? keptPrefix
                : stem + "-replay-" + UUID.randomUUID().toString().substring(0, 8));
    // What a killed replay leaves behind empties itself.
    settings = keptPrefix != null ? own : own.with(Cluster.RETENTION_HOURS, "24");
    keep = keptPrefix != null;
    this.feedback = feedback;
    checkUnused(live);
    try {
      state = Files.createTempDirectory("affect-replay");
    } catch (IOException e) {
      throw new UncheckedIOException("no temporary folder can be made: " + e.getMessage(), e);
    }
  }

  ClientSettings settings() {
    return settings;
  }

  Path state() {
    return state;
  }

  /** Call it once the stages have stopped. */
  @Override
  public void close() {
    Folders.delete(state);
    try (Admin admin = Cluster.connect(settings)) {
      List<String> doomed =
          Cluster.await(settings, admin.listTopics().names()).stream()
              .filter(name -> isInternal(name) || (!keep && isOwn(name)))
              .toList();
      Cluster.await(settings, admin.deleteTopics(doomed).all());

      Cluster.await(
          settings,
          admin.deleteConsumerGroups(STAGES.stream().map(settings::group).toList()).all());
    } catch (InputException | KafkaException e) {
      // A group without topics goes by itself in time.
      if (!(e.getCause() instanceof GroupIdNotFoundException
          || e.getCause() instanceof GroupNotEmptyException)) {
        feedback.warn(
            "the topics that start with "
                + settings.prefix()
                + " could not be deleted: "
                + e.getMessage());
      }
    }
  }

  private void checkUnused(ClientSettings live) {
    try (Admin admin = Cluster.connect(settings)) {
      if (settings.prefix().equals(live.prefix())
          || Cluster.await(settings, admin.listTopics().names()).stream().anyMatch(this::isOwn)) {
        throw new InputException(
            "the prefix '"
                + settings.prefix()
                + "' is in use; a replay needs topics of its own, so give --into another");
      }
    }
  }

  private boolean isOwn(String name) {
    return Topic.ALL.stream().map(settings::topic).anyMatch(name::equals);
  }

  private boolean isInternal(String name) {
    return STAGES.stream()
        .anyMatch(
            stage ->
                name.matches(
                    Pattern.quote(settings.group(stage))
                        + "-[a-z]+-v\\d+-(changelog|repartition)"));
  }
}
