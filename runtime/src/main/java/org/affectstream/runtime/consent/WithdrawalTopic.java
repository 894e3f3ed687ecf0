package org.affectstream.runtime.consent;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.affectstream.core.base.Failures;
import org.affectstream.core.base.InputException;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.schemas.ClientSettings;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The withdrawals that a cluster knows, as JSON on a compacted topic of one partition. The topic is
 * made when the first comes. An instance follows it on a thread of its own.
 */
public final class WithdrawalTopic implements Supplier<Withdrawals>, AutoCloseable {
  /** How often a stage with nothing else to do looks for state to drop. */
  public static final Duration SWEEP_EVERY = Duration.ofSeconds(10);

  private static final Logger LOG = LoggerFactory.getLogger(WithdrawalTopic.class);
  private static final Duration CHECK_EVERY = Duration.ofSeconds(2);
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final TopicPartition partition;
  private final KafkaConsumer<String, byte[]> consumer;
  private final CountDownLatch closed = new CountDownLatch(1);
  private final CountDownLatch firstRead = new CountDownLatch(1);
  private volatile Withdrawals current = Withdrawals.NONE;
  private long end;
  private boolean warned;

  private WithdrawalTopic(ClientSettings settings) {
    partition = new TopicPartition(name(settings), 0);
    Properties properties = settings.consumerProperties(new Properties());
    properties.remove("group.instance.id");
    consumer = new KafkaConsumer<>(properties);
  }

  public static String name(ClientSettings settings) {
    return settings.prefix() + ".forgotten";
  }

  /** Returns at once. It knows of no withdrawal until the broker has answered. */
  public static WithdrawalTopic follow(ClientSettings settings) {
    WithdrawalTopic topic = new WithdrawalTopic(settings);
    Thread thread = new Thread(topic::keepFollowing, "withdrawals");
    thread.setDaemon(true);
    thread.start();
    return topic;
  }

  /** Returns once the broker has them. Sending one again does no harm. */
  public static void publish(ClientSettings settings, Collection<Withdrawal> withdrawals) {
    create(settings);
    Properties defaults = new Properties();
    defaults.put("max.block.ms", String.valueOf(Cluster.timeoutMillis(settings)));
    Producer<String, byte[]> producer = new KafkaProducer<>(settings.producerProperties(defaults));
    try {
      for (Withdrawal withdrawal : withdrawals) {
        producer
            .send(new ProducerRecord<>(name(settings), 0, withdrawal.salt(), withdrawal.toJson()))
            .get(Cluster.timeoutMillis(settings), TimeUnit.MILLISECONDS);
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } catch (ExecutionException | java.util.concurrent.TimeoutException e) {
      throw new InputException(name(settings) + " cannot be written: " + Failures.describe(e), e);
    } finally {
      producer.close(Duration.ZERO);
    }
  }

  /** The same object for as long as nothing changes. */
  @Override
  public Withdrawals get() {
    return current;
  }

  /** Throws a KafkaException if the topic has not been read within some seconds. */
  public void awaitRead() {
    try {
      if (!firstRead.await(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
        throw new TimeoutException("cannot read " + partition.topic());
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  @Override
  public void close() {
    closed.countDown();
    consumer.wakeup();
  }

  private static void create(ClientSettings settings) {
    int copies = settings.positive(ClientSettings.REPLICATION, 0);
    NewTopic topic =
        new NewTopic(
                name(settings),
                Optional.of(1),
                copies == 0 ? Optional.empty() : Optional.of((short) copies))
            .configs(
                Map.of(
                    "cleanup.policy",
                    "compact",
                    "max.message.bytes",
                    String.valueOf(ClientSettings.RECORD_BYTES)));
    try (Admin admin = Cluster.connect(settings)) {
      if (!Cluster.await(settings, admin.listTopics().names()).contains(topic.name())) {
        Cluster.await(settings, admin.createTopics(List.of(topic)).all());
      }
    } catch (InputException e) {
      if (!(e.getCause() instanceof TopicExistsException)) {
        throw e;
      }
    }
  }

  private void keepFollowing() {
    try {
      do {
        check();
      } while (!closed.await(CHECK_EVERY.toMillis(), TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  private void check() {
    try {
      boolean exists = !consumer.partitionsFor(partition.topic(), PATIENCE).isEmpty();
      long newEnd =
          exists ? consumer.endOffsets(Set.of(partition), PATIENCE).getOrDefault(partition, 0L) : 0;
      if (newEnd != end) {
        current = new Withdrawals(readUpTo(newEnd));
        end = newEnd;
      }
      firstRead.countDown();
    } catch (AuthorizationException e) {
      // A cluster whose ACLs name the first release's topics must go on working.
      if (!warned) {
        LOG.warn("No access to {}, so forgotten people are not dropped here", partition.topic());
      }
      warned = true;
      firstRead.countDown();
    } catch (KafkaException e) {
      LOG.debug("Could not read {}; will try again", partition.topic(), e);
    }
  }

  /** The topic is small, and reading all of it is right even if it was made anew or cut short. */
  private Set<Withdrawal> readUpTo(long offset) {
    Set<Withdrawal> found = new HashSet<>();
    consumer.assign(Set.of(partition));
    consumer.seekToBeginning(Set.of(partition));
    Instant deadline = Instant.now().plus(PATIENCE);
    while (offset > 0 && consumer.position(partition, PATIENCE) < offset) {
      if (Instant.now().isAfter(deadline)) {
        throw new TimeoutException("cannot read " + partition.topic());
      }
      for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(100))) {
        try {
          if (record.value() != null) {
            found.add(Withdrawal.parse(record.value(), partition + "@" + record.offset()));
          }
        } catch (InputException e) {
          LOG.warn("Ignoring {}", e.getMessage());
        }
      }
    }
    consumer.assign(Set.of());
    return found;
  }
}
