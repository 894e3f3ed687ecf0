package org.affectstream.analysis.consent;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.features.FeaturesStage;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.consent.Owner;
import org.affectstream.runtime.consent.Withdrawals;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * The topics that hold the stages' state. When a stage deletes an entry, its old values stay there
 * until the broker compacts the topic, which it may never do for one that is idle.
 */
final class Changelogs {
  /**
   * What one reading found.
   *
   * @param live how many of the person's entries the stages have not deleted
   * @param records how many records of those or of deleted entries there are, by partition
   * @param samplesNeededFrom what the features stage would read again after a crash
   */
  record Findings(
      int live, Map<TopicPartition, Long> records, Map<TopicPartition, Long> samplesNeededFrom) {
    long total() {
      return records.values().stream().mapToLong(Long::longValue).sum();
    }
  }

  private static final String LAG = TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG;
  private static final String SHORT_LAG = "2000";
  private static final String USUAL_LAG = String.valueOf(Duration.ofHours(1).toMillis());

  /** A broker looks for topics to compact every 15 s. */
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  private static final Duration PAUSE = Duration.ofSeconds(3);

  /** No store has this key. */
  private static final byte[] NO_ENTRY = {0};

  private final ClientSettings settings;
  private final Admin admin;
  private final String participant;
  private final Withdrawals withdrawals;
  private final List<String> topics;

  Changelogs(ClientSettings settings, Admin admin, String participant, Withdrawals withdrawals) {
    this.settings = settings;
    this.admin = admin;
    this.participant = participant;
    this.withdrawals = withdrawals;
    String pattern = Pattern.quote(settings.group("")) + "[a-z]+-[a-z]+-v\\d+-changelog";
    topics =
        Cluster.await(settings, admin.listTopics().names()).stream()
            .filter(name -> name.matches(pattern))
            .toList();
  }

  /**
   * Waits for the stages to delete the person's entries, and has the broker compact them away.
   *
   * @param stagesRun false if waiting for the stages would be in vain
   */
  Findings clear(boolean stagesRun, Feedback feedback) {
    Findings found = readUntil(now -> now.live() == 0 || !stagesRun, Set.of(), feedback);
    if (found.total() == 0 || found.live() > 0) {
      return found;
    }
    Set<TopicPartition> partitions = found.records().keySet();
    Map<ConfigResource, String> before = lags(partitions);
    Thread restore = new Thread(() -> setLags(before));
    try {
      Runtime.getRuntime().addShutdownHook(restore);
      setLags(before.keySet().stream().collect(Collectors.toMap(key -> key, key -> SHORT_LAG)));
      try {
        return readUntil(now -> now.total() == 0, partitions, feedback);
      } finally {
        setLags(before);
      }
    } catch (InputException e) {
      feedback.warn("the stages' changelogs cannot be compacted now: " + e.getMessage());
      return found;
    } finally {
      Runtime.getRuntime().removeShutdownHook(restore);
    }
  }

  private Findings readUntil(
      Predicate<Findings> done, Set<TopicPartition> toClose, Feedback feedback) {
    Instant start = Instant.now();
    Findings found = read();
    while (!done.test(found) && Instant.now().isBefore(start.plus(PATIENCE))) {
      long waited = Duration.between(start, Instant.now()).toSeconds();
      feedback.progress("Clearing the stages' state", waited, PATIENCE.toSeconds());
      closeSegments(toClose);
      LockSupport.parkNanos(PAUSE.toNanos());
      found = read();
    }
    feedback.progress("Clearing the stages' state", 1, 1);
    return found;
  }

  /** Only closed segments are compacted, and an old one is closed by the next record. */
  @SuppressWarnings("FutureReturnValueIgnored") // The next reading shows whether it helped.
  private void closeSegments(Set<TopicPartition> partitions) {
    if (partitions.isEmpty()) {
      return;
    }
    ByteArraySerializer bytes = new ByteArraySerializer();
    Producer<byte[], byte[]> producer =
        new KafkaProducer<>(settings.producerProperties(new Properties()), bytes, bytes);
    try {
      partitions.forEach(
          each ->
              producer.send(new ProducerRecord<>(each.topic(), each.partition(), NO_ENTRY, null)));
    } finally {
      producer.close(PAUSE);
    }
  }

  Findings read() {
    Set<List<Object>> live = new HashSet<>();
    Map<TopicPartition, Long> records = new HashMap<>();
    Map<TopicPartition, Long> needed = new HashMap<>();
    forEachRecord(
        record -> {
          TopicPartition partition = new TopicPartition(record.topic(), record.partition());
          List<Object> entry = List.of(partition, ByteBuffer.wrap(record.key()));
          live.remove(entry);
          if (record.value() != null && isTheirs(record)) {
            live.add(entry);
            records.merge(partition, 1L, Long::sum);
          }
          if (record.topic().startsWith(settings.group(FeaturesStage.NAME) + "-")) {
            TopicPartition samples =
                new TopicPartition(settings.topic(Topic.SAMPLES), record.partition());
            FeaturesStage.samplesNeededFrom(record.key(), record.value())
                .ifPresent(offset -> needed.put(samples, offset));
          }
        });
    return new Findings(live.size(), records, needed);
  }

  /** A key names the headset and the session, and a stored chunk its participant too. */
  private boolean isTheirs(ConsumerRecord<byte[], byte[]> record) {
    String[] ids = new String(record.key(), StandardCharsets.UTF_8).split("[\0\n]", -1);
    if (ids.length > 2
        && !ids[0].isEmpty()
        && (withdrawals.includeSession(ids[0], ids[1])
            || withdrawals.includeSession(ids[0].substring(1), ids[1]))) {
      return true;
    }
    if (record.value().length > 0 && record.value()[0] == '{') { // a reading that waits in a room
      return new String(record.value(), StandardCharsets.UTF_8)
          .contains("\"participant\":" + Json.line(participant));
    }
    return Owner.ofValue(ByteBuffer.wrap(record.value()))
        .filter(owner -> owner.participant().equals(participant))
        .isPresent();
  }

  private void forEachRecord(Consumer<ConsumerRecord<byte[], byte[]>> each) {
    Properties defaults = new Properties();
    defaults.put("fetch.max.wait.ms", "100");
    ByteArrayDeserializer bytes = new ByteArrayDeserializer();
    KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(settings.consumerProperties(defaults), bytes, bytes);
    try {
      List<TopicPartition> partitions =
          topics.stream()
              .flatMap(topic -> consumer.partitionsFor(topic).stream())
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList();
      consumer.assign(partitions);
      consumer.seekToBeginning(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      Instant deadline = Instant.now().plus(PATIENCE);
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(Duration.ofMillis(100));
        records.forEach(each);
        if (!records.isEmpty()) {
          deadline = Instant.now().plus(PATIENCE);
        } else if (Instant.now().isAfter(deadline)) {
          throw new IllegalStateException("the stages' changelogs could not be read to their end");
        }
      }
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  /** The short lag is what a run that was killed has left. */
  private Map<ConfigResource, String> lags(Set<TopicPartition> partitions) {
    Set<ConfigResource> resources =
        partitions.stream()
            .map(partition -> new ConfigResource(ConfigResource.Type.TOPIC, partition.topic()))
            .collect(Collectors.toSet());
    Map<ConfigResource, String> lags = new HashMap<>();
    Cluster.await(settings, admin.describeConfigs(resources).all())
        .forEach(
            (topic, config) -> {
              String lag = config.get(LAG).value();
              lags.put(topic, SHORT_LAG.equals(lag) ? USUAL_LAG : lag);
            });
    return lags;
  }

  private void setLags(Map<ConfigResource, String> lags) {
    Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
    lags.forEach(
        (topic, lag) ->
            changes.put(
                topic,
                List.of(new AlterConfigOp(new ConfigEntry(LAG, lag), AlterConfigOp.OpType.SET))));
    Cluster.await(settings, admin.incrementalAlterConfigs(changes).all());
  }
}
