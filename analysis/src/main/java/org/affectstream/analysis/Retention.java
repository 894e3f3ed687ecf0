package org.affectstream.analysis;

import java.time.Duration;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;

/** How long a cluster keeps people's data. */
public final class Retention {
  private Retention() {}

  /** The longest retention of any topic but the models', in words such as "for 7 days". */
  public static String of(ClientSettings settings) {
    List<ConfigResource> topics =
        Topic.ALL.stream()
            .filter(topic -> !topic.equals(Topic.MODELS))
            .map(topic -> new ConfigResource(ConfigResource.Type.TOPIC, settings.topic(topic)))
            .toList();
    try (Admin admin = Cluster.connect(settings)) {
      LongSummaryStatistics millis =
          Cluster.await(settings, admin.describeConfigs(topics).all()).values().stream()
              .mapToLong(
                  config -> Long.parseLong(config.get(TopicConfig.RETENTION_MS_CONFIG).value()))
              .summaryStatistics();
      long hours = Duration.ofMillis(millis.getMax()).toHours();
      return millis.getMin() < 0
          ? "without a time limit"
          : hours >= 48 && hours % 24 == 0 ? "for " + hours / 24 + " days" : "for " + hours + " h";
    }
  }
}
