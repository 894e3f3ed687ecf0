package org.affectstream.ops.web;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serializer;

/**
 * A producer of one session in real time, whose signal and computer may each have a wrong clock.
 */
final class Beat implements AutoCloseable {
  static final int RATE = 100;

  private static final int LENGTH = 10;

  final SessionInfo info;
  final Instant start;

  private final CompletableFuture<Void> first = new CompletableFuture<>();
  private final CompletableFuture<Void> done;
  private volatile boolean closed;

  Beat(TestCluster cluster, String headset, String who, Duration dated, Duration skew) {
    Layout layout = new Layout(RATE, List.of(Channel.unlimited("Cz", null, 1)));
    info = new SessionInfo(headset, "session of " + who, who, true, layout);
    start = Instant.now().minusSeconds(1);
    done =
        CompletableFuture.runAsync(
            () -> send(cluster.settings(), dated, skew), task -> new Thread(task).start());
    CompletableFuture.anyOf(first, done).join();
  }

  /** The sample that is being taken at that time on the test's clock. */
  long sampleAt(Instant time) {
    return Duration.between(start, time).toMillis() * RATE / 1000;
  }

  @Override
  public void close() {
    closed = true;
    done.join();
  }

  private void send(ClientSettings settings, Duration dated, Duration skew) {
    String topic = settings.topic(Topic.SAMPLES);
    Serializer<SampleChunk> bytes = settings.serde(Topic.SAMPLES).serializer();
    try (var producer =
        new KafkaProducer<String, byte[]>(settings.producerProperties(new Properties()))) {
      boolean last = false;
      for (long sample = 0; !last; sample += LENGTH) {
        Instant due = start.plusMillis((sample + LENGTH) * 1000 / RATE);
        LockSupport.parkNanos(Duration.between(Instant.now(), due).toNanos());
        last = closed;
        long time = Times.micros(start.plus(dated).plus(skew)) + info.layout().micros(sample);
        SampleChunk chunk =
            Chunks.toChunk(info, SampleBlock.ofCounts(sample, time, LENGTH, new int[LENGTH]), last);
        long stamp = due.plus(skew).toEpochMilli();
        var unused =
            producer.send(
                new ProducerRecord<>(
                    topic, null, stamp, info.headset(), bytes.serialize(topic, chunk)));
        producer.flush();
        if (Instant.now().isBefore(due.plusMillis(100))) {
          first.complete(null);
        }
      }
    }
  }
}
