package org.affectstream.runtime.cluster;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.affectstream.core.base.Failures;
import org.affectstream.core.base.InputException;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;

/** Checks that a cluster can be used, and sets it up. */
public final class Cluster {
  /** The property that says how many partitions a new topic gets. */
  public static final String PARTITIONS = "affect.partitions";

  /** The property that says how long a new topic keeps its events. */
  public static final String RETENTION_HOURS = "affect.retention.hours";

  /** The property that says how long the first contact with the broker may take. */
  public static final String TIMEOUT_SECONDS = "affect.timeout.seconds";

  private Cluster() {}

  /**
   * Checks the broker and the registry, registers the schemas, and creates the topics that are
   * missing. Safe to call from many processes at once.
   *
   * @throws InputException within seconds, if either cannot be reached or refuses us
   */
  public static void prepare(ClientSettings settings) {
    Admin admin = connect(settings);
    try {
      settings.registry().check();
      for (Topic<?> topic : Topic.ALL) {
        settings.registry().idOf(settings.topic(topic), topic);
      }
      createMissingTopics(settings, admin);
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  /** An admin client that the broker has answered. It changes nothing on the cluster. */
  public static Admin connect(ClientSettings settings) {
    BrokerProbe.check(settings);
    int timeout = timeoutMillis(settings);
    Admin admin;
    try {
      admin = Admin.create(settings.adminProperties());
    } catch (KafkaException e) {
      throw new InputException(
          "the Kafka settings in --config cannot be used: " + settingsFault(e));
    }
    try {
      await(
          settings, admin.describeCluster(new DescribeClusterOptions().timeoutMs(timeout)).nodes());
      return admin;
    } catch (RuntimeException e) {
      admin.close(Duration.ZERO);
      throw e;
    }
  }

  /** How long to wait for the broker before saying that it does not answer. */
  public static int timeoutMillis(ClientSettings settings) {
    return 1000 * Math.min(settings.positive(TIMEOUT_SECONDS, 10), 3600);
  }

  /** The result of an admin call, or its failure in plain words. */
  public static <T> T await(ClientSettings settings, KafkaFuture<T> call) {
    try {
      return call.get();
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } catch (ExecutionException e) {
      throw explained(settings, Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  private static InputException explained(ClientSettings settings, Throwable cause) {
    String broker = "the Kafka broker at " + settings.kafka();
    if (cause instanceof SslAuthenticationException) {
      return new InputException(
          "no TLS connection to "
              + broker
              + ": "
              + Failures.rootCause(cause).getMessage()
              + ". Check ssl.truststore.* in --config",
          cause);
    }
    if (cause instanceof AuthenticationException) {
      return new InputException(
          broker + " refuses the credentials: " + cause.getMessage() + ". Check sasl.* in --config",
          cause);
    }
    if (cause instanceof TimeoutException) {
      return new InputException(
          broker
              + " does not answer. Check --kafka, the address that the broker advertises, and security.protocol in --config",
          cause);
    }
    return new InputException(broker + " refuses: " + cause.getMessage(), cause);
  }

  /** The JAAS parser quotes the word at which it stumbled, which may be the password. */
  private static String settingsFault(KafkaException failure) {
    Throwable cause = Failures.rootCause(failure);
    if (Stream.of(cause.getStackTrace())
        .anyMatch(frame -> frame.getClassName().endsWith(".JaasConfig"))) {
      return "sasl.jaas.config must read: MODULE required username=\"...\" password=\"...\";";
    }
    return cause instanceof java.nio.file.NoSuchFileException
        ? cause.getMessage() + ": no such file"
        : String.valueOf(cause.getMessage());
  }

  private static void createMissingTopics(ClientSettings settings, Admin admin) {
    Set<String> present = await(settings, admin.listTopics().names());
    List<NewTopic> missing =
        Topic.ALL.stream()
            .filter(topic -> !present.contains(settings.topic(topic)))
            .map(topic -> definition(settings, topic))
            .toList();
    if (missing.isEmpty()) {
      return;
    }
    for (KafkaFuture<Void> creation : admin.createTopics(missing).values().values()) {
      try {
        await(settings, creation);
      } catch (InputException e) {
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
  }

  private static NewTopic definition(ClientSettings settings, Topic<?> topic) {
    Map<String, String> config = new HashMap<>();
    config.put("max.message.bytes", String.valueOf(ClientSettings.RECORD_BYTES));
    if (topic.equals(Topic.MODELS)) {
      config.put("cleanup.policy", "compact");
    } else {
      config.put("cleanup.policy", "delete");
      config.put(
          "retention.ms",
          String.valueOf(Duration.ofHours(settings.positive(RETENTION_HOURS, 7 * 24)).toMillis()));
    }
    int copies = settings.positive(ClientSettings.REPLICATION, 0);
    if (copies >= 3) {
      config.put("min.insync.replicas", "2");
    }
    int partitions = topic.keyedByHeadset() ? settings.positive(PARTITIONS, 4) : 1;
    return new NewTopic(
            settings.topic(topic),
            Optional.of(partitions),
            copies == 0 ? Optional.empty() : Optional.of((short) copies))
        .configs(config);
  }
}
