package org.affectstream.ops.metrics;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.runtime.cluster.Reader;
import org.affectstream.runtime.cluster.TopicReader;
import org.affectstream.schemas.ClientSettings;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gauges for what only the broker knows: who is running, and how far behind. */
final class ClusterMeters {
  private static final Logger LOG = LoggerFactory.getLogger(ClusterMeters.class);

  private final ClientSettings settings;
  private volatile Map<Reader, StageReport> reports = Map.of();
  private volatile boolean registryAnswers;

  ClusterMeters(ClientSettings settings, MeterRegistry meters) {
    this.settings = settings;
    for (Reader stage : Reader.values()) {
      gauge(
              "affect.stage.instances",
              "Members of the stage's consumer group",
              stage,
              StageReport::instances)
          .tag("stage", stage.stage())
          .register(meters);
      gauge(
              "affect.stage.lag.records",
              "Records that wait for the stage",
              stage,
              StageReport::lagRecords)
          .tag("stage", stage.stage())
          .register(meters);
      gauge(
              "affect.stage.lag.seconds",
              "Age of the oldest record that waits for the stage",
              stage,
              StageReport::lagSeconds)
          .tag("stage", stage.stage())
          .register(meters);
      gauge(
              "affect.stage.missed.records",
              "Records that retention deleted before the stage read them",
              stage,
              StageReport::missedRecords)
          .tag("stage", stage.stage())
          .register(meters);
    }
    gauge(
            "affect.archive.age.seconds",
            "Age of the oldest event that is not yet in an archive file",
            Reader.STORE,
            StageReport::lagSeconds)
        .register(meters);
    Gauge.builder("affect.broker.reachable", () -> reports.isEmpty() ? 0 : 1)
        .description("1 if the broker answered the last survey")
        .register(meters);
    Gauge.builder("affect.registry.reachable", () -> registryAnswers ? 1 : 0)
        .description("1 if the registry answered the last survey")
        .register(meters);
  }

  /** While the broker is away the figures are NaN, since old ones would pass for current. */
  void survey(Admin admin, TopicReader topics) {
    try {
      settings.registry().check();
      registryAnswers = true;
    } catch (InputException e) {
      registryAnswers = false;
    }
    try {
      reports =
          Stream.of(Reader.values())
              .collect(
                  Collectors.toMap(
                      stage -> stage, stage -> StageReport.of(stage, settings, admin, topics)));
    } catch (InputException | KafkaException e) {
      LOG.debug("The survey failed", e);
      reports = Map.of();
    }
  }

  private Gauge.Builder<Supplier<Number>> gauge(
      String name, String description, Reader stage, ToDoubleFunction<StageReport> figure) {
    Supplier<Number> value =
        () -> {
          StageReport report = reports.get(stage);
          return report == null ? Double.NaN : figure.applyAsDouble(report);
        };
    return Gauge.builder(name, value).description(description);
  }
}
