package org.affectstream.ops.broker;

import static org.apache.kafka.common.acl.AclOperation.CREATE;
import static org.apache.kafka.common.acl.AclOperation.DESCRIBE;
import static org.apache.kafka.common.acl.AclOperation.READ;
import static org.apache.kafka.common.acl.AclOperation.WRITE;
import static org.apache.kafka.common.resource.ResourceType.GROUP;
import static org.apache.kafka.common.resource.ResourceType.TOPIC;
import static org.apache.kafka.common.resource.ResourceType.TRANSACTIONAL_ID;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.testing.TestModels;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.ops.registry.EmbeddedRegistry;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.runtime.models.ActivationAction;
import org.affectstream.runtime.models.ModelPublisher;
import org.affectstream.runtime.pipeline.Pipeline;
import org.affectstream.runtime.pipeline.StagePlan;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.store.Archive;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker with a policy on new topics, whose users have only the ACLs of docs/security.md. */
class ManagedClusterTest {
  public static final class Policy implements CreateTopicPolicy {
    @Override
    public void validate(RequestMetadata topic) {
      Map<String, String> configs = topic.configs();
      if (!topic.topic().startsWith("__")
          && (configs.containsKey("segment.bytes")
              || configs.containsKey("min.cleanable.dirty.ratio")
              || Long.parseLong(configs.getOrDefault("max.compaction.lag.ms", "21600000"))
                  < 21_600_000)) {
        throw new PolicyViolationException("not on this plan");
      }
    }

    @Override
    public void configure(Map<String, ?> configs) {}

    @Override
    public void close() {}
  }

  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";

  @TempDir static Path folder;
  private static EmbeddedRegistry registry;
  private static EmbeddedBroker broker;
  private static ClientSettings administrator;
  private static String forUsers;

  @BeforeAll
  static void start() throws Exception {
    registry = EmbeddedRegistry.start(folder.resolve("registry.json"), 0);
    int port = Ports.free();
    Map<String, String> settings =
        BrokerSettings.singleNode(folder.resolve("kafka"), port, Ports.freeExcept(port));
    forUsers = Ports.LOOPBACK + ":" + Ports.freeExcept(port);
    settings.merge("listeners", ",USERS://" + forUsers, String::concat);
    settings.merge("advertised.listeners", ",USERS://" + forUsers, String::concat);
    settings.merge("listener.security.protocol.map", ",USERS:SASL_PLAINTEXT", String::concat);
    settings.put("listener.name.users.sasl.enabled.mechanisms", "PLAIN");
    settings.put(
        "listener.name.users.plain.sasl.jaas.config",
        LOGIN + "user_stages=\"test\" user_headset=\"test\";");
    settings.put(
        "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
    settings.put("super.users", "User:ANONYMOUS");
    settings.put("create.topic.policy.class.name", Policy.class.getName());
    broker = EmbeddedBroker.start(settings);
    administrator =
        ClientSettings.of(
            Ports.LOOPBACK + ":" + port,
            registry.url(),
            "lab",
            Map.of(Cluster.TIMEOUT_SECONDS, "60"));

    List<AclBinding> acls = new ArrayList<>();
    allow(acls, "stages", TOPIC, "lab", CREATE, READ, WRITE);
    allow(acls, "stages", GROUP, "lab", READ);
    allow(acls, "stages", TRANSACTIONAL_ID, "lab-", WRITE);
    allow(acls, "headset", TOPIC, "lab.", DESCRIBE);
    allow(acls, "headset", TOPIC, "lab.samples", WRITE);
    allow(acls, "headset", TOPIC, "lab.markers", READ, WRITE);
    try (Admin admin = Cluster.connect(administrator)) {
      admin.createAcls(acls).all().get();
      await()
          .until(
              () -> admin.describeAcls(AclBindingFilter.ANY).values().get().size() == acls.size());
    }
  }

  @AfterAll
  static void stop() {
    broker.close();
    registry.close();
  }

  @Test
  void thePipelineRunsWithTheNewGroupProtocolAndAListOfRegistries() throws Exception {
    ClientSettings stages =
        settingsOf("stages")
            .with("group.protocol", "consumer")
            .with("topic.max.compaction.lag.ms", "30000000");
    try (Pipeline pipeline =
            Pipeline.start(stages, Stages.all(stages, folder, Feedback.NONE), Feedback.NONE);
        ModelPublisher publisher = new ModelPublisher(stages)) {
      pipeline.awaitRunning(TestCluster.PATIENCE);
      publisher.activate(TestModels.plain(), ActivationAction.ACTIVATED, "");
      Cli.ok(
          "produce",
          "simulate",
          "--seconds",
          5,
          "--speed",
          "max",
          "--no-spool",
          "--config",
          configOf("headset"));
      new TestCluster(stages).await(Topic.EMOTION, 4);
      Cli.ok("status", "--config", configOf("stages"));
    }

    assertThat(Archive.open(Stages.archive(folder)).sessions()).hasSize(1);
    try (Admin admin = Cluster.connect(administrator)) {
      String changelog =
          admin.listTopics().names().get().stream()
              .filter(name -> name.startsWith("lab-features"))
              .findAny()
              .orElseThrow();
      ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, changelog);
      Config config = admin.describeConfigs(List.of(topic)).all().get().get(topic);
      assertThat(config.get("cleanup.policy").value()).isEqualTo("compact");
      assertThat(config.get("max.compaction.lag.ms").value()).isEqualTo("30000000");
    }
  }

  @Test
  void aRefusedSettingOfTheUsersOwnIsReportedInWords() {
    ClientSettings stages =
        settingsOf("stages").withPrefix("lab-2").with("topic.segment.bytes", "99000000");
    List<String> warnings = new CopyOnWriteArrayList<>();
    StagePlan features =
        Stages.named("features", stages, folder.resolve("other"), folder, Feedback.NONE);

    try (Pipeline pipeline = Pipeline.start(stages, List.of(features), warnings::add)) {
      await().atMost(TestCluster.PATIENCE).until(() -> !warnings.isEmpty());
    }

    assertThat(warnings.get(0))
        .contains("refuses to create lab-2-features", "not on this plan", "topic.NAME");
  }

  private static void allow(
      List<AclBinding> acls,
      String user,
      ResourceType type,
      String prefix,
      AclOperation... operations) {
    for (AclOperation operation : operations) {
      acls.add(
          new AclBinding(
              new ResourcePattern(type, prefix, PatternType.PREFIXED),
              new AccessControlEntry("User:" + user, "*", operation, AclPermissionType.ALLOW)));
    }
  }

  /** The first of the two registries is away. */
  private static Map<String, String> propertiesOf(String user) {
    return Map.of(
        "bootstrap.servers",
        forUsers,
        "schema.registry.url",
        "http://" + Ports.LOOPBACK + ":" + Ports.free() + "," + registry.url(),
        "affect.prefix",
        "lab",
        "security.protocol",
        "SASL_PLAINTEXT",
        "sasl.mechanism",
        "PLAIN",
        "sasl.jaas.config",
        LOGIN + "username=\"" + user + "\" password=\"test\";",
        Cluster.PARTITIONS,
        "1",
        Cluster.TIMEOUT_SECONDS,
        "60");
  }

  private static ClientSettings settingsOf(String user) {
    Map<String, String> properties = propertiesOf(user);
    return ClientSettings.of(forUsers, properties.get("schema.registry.url"), "lab", properties);
  }

  private static Path configOf(String user) throws IOException {
    return Files.write(
        folder.resolve(user + ".properties"),
        propertiesOf(user).entrySet().stream().map(String::valueOf).toList());
  }
}
