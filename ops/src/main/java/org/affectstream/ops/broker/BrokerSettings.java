package org.affectstream.ops.broker;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.ops.net.LabAccess;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.schemas.ClientSettings;

/** The properties of a small broker that is its own controller. */
public final class BrokerSettings {
  /** A system property that gives any system the settings for Windows, as on a Windows share. */
  public static final String KEEP_FILES = "affect.broker.keep.files";

  private BrokerSettings() {}

  /** A cluster of one node on loopback. */
  public static Map<String, String> singleNode(Path folder, int port, int controllerPort) {
    String clients = "LOCAL://" + Ports.LOOPBACK + ":" + port;
    String controller = Ports.LOOPBACK + ":" + controllerPort;
    Map<String, String> settings = new HashMap<>();
    settings.put("process.roles", "broker,controller");
    settings.put("node.id", "1");
    settings.put("log.dir", folder.toString());
    settings.put("listeners", clients + ",CONTROLLER://" + controller);
    settings.put("advertised.listeners", clients);
    settings.put("listener.security.protocol.map", "LOCAL:PLAINTEXT,CONTROLLER:PLAINTEXT");
    settings.put("inter.broker.listener.name", "LOCAL");
    settings.put("controller.listener.names", "CONTROLLER");
    settings.put("controller.quorum.voters", "1@" + controller);
    settings.put("auto.create.topics.enable", "false");
    settings.put("message.max.bytes", String.valueOf(ClientSettings.RECORD_BYTES));
    settings.put("socket.request.max.bytes", String.valueOf(16 * ClientSettings.RECORD_BYTES));
    // The system sizes the buffers, as it does the clients'.
    settings.put("socket.receive.buffer.bytes", "-1");
    settings.put("socket.send.buffer.bytes", "-1");
    // Retention deletes whole segments, and a crash has the last one of each partition checked.
    settings.put("log.segment.bytes", String.valueOf(64 << 20));
    // A transaction that starts while the last is being marked waits here, instead of being
    // refused.
    settings.put("add.partitions.to.txn.retry.backoff.ms", "3");
    settings.put("add.partitions.to.txn.retry.backoff.max.ms", "3000");
    keepSmall(settings);
    restartQuickly(settings);
    if (Boolean.getBoolean(KEEP_FILES) || System.getProperty("os.name").startsWith("Windows")) {
      leaveFilesInPlace(settings);
    }
    return settings;
  }

  /** Adds a listener for other computers, which takes only TLS with the password. */
  static void admit(LabAccess lab, Map<String, String> settings) {
    String listener = ",LAB://" + lab.address().host() + ":" + lab.address().kafkaPort();
    settings.merge("listeners", listener, String::concat);
    settings.merge("advertised.listeners", listener, String::concat);
    settings.merge("listener.security.protocol.map", ",LAB:SASL_SSL", String::concat);
    settings.put("listener.name.lab.sasl.enabled.mechanisms", "PLAIN");
    settings.put(
        "listener.name.lab.plain.sasl.jaas.config",
        "org.apache.kafka.common.security.plain.PlainLoginModule required user_"
            + LabAccess.USER
            + "=\""
            + lab.password()
            + "\";");
    settings.put("listener.name.lab.ssl.keystore.type", "PKCS12");
    settings.put("listener.name.lab.ssl.keystore.location", lab.keyStore().toString());
    settings.put("listener.name.lab.ssl.keystore.password", lab.keyPassword());
  }

  /**
   * Windows lets no one rename a mapped file, and a broker that fails to do so shuts down.
   * Retention and compaction both rename files, so neither ever runs there.
   */
  private static void leaveFilesInPlace(Map<String, String> settings) {
    String tenYears = String.valueOf(Duration.ofDays(3650).toMillis());
    settings.put("log.initial.task.delay.ms", tenYears);
    settings.put("log.retention.check.interval.ms", tenYears);
    settings.put("log.cleaner.enable", "false");
    settings.put("metadata.max.retention.bytes", "-1");
    settings.put("metadata.max.retention.ms", "-1");
  }

  private static void keepSmall(Map<String, String> settings) {
    for (String topic :
        List.of("offsets.topic", "transaction.state.log", "share.coordinator.state.topic")) {
      settings.put(topic + ".replication.factor", "1");
      settings.put(topic + ".num.partitions", "1");
    }
    settings.put("transaction.state.log.min.isr", "1");
    settings.put("share.coordinator.state.topic.min.isr", "1");
    settings.put("log.cleaner.dedupe.buffer.size", String.valueOf(16 << 20));
    settings.put("log.index.size.max.bytes", String.valueOf(1 << 20));
    // With more threads than cores, handing a request from one to the next costs more than it does.
    int cores = Runtime.getRuntime().availableProcessors();
    settings.put("num.network.threads", cores < 4 ? "1" : "2");
    settings.put("num.io.threads", cores < 4 ? "2" : "4");
    settings.put("background.threads", "2");
    settings.put("group.coordinator.threads", "1");
    settings.put("metadata.max.idle.interval.ms", "0");
  }

  private static void restartQuickly(Map<String, String> settings) {
    settings.put("group.initial.rebalance.delay.ms", "0");
    // After kill -9, the broker may register again only when its old session has run out.
    settings.put("broker.session.timeout.ms", "4000");
    settings.put("broker.heartbeat.interval.ms", "500");
    // A dead writer's open transaction hides everything behind it until it is aborted.
    settings.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
  }
}
