package org.affectstream.ops.cli.headsets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.Program;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.schemas.Topic;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FastClockTest {
  /** Dates each record as a computer would whose clock is two hours fast. */
  public static final class FastClock implements ProducerInterceptor<String, byte[]> {
    @Override
    public ProducerRecord<String, byte[]> onSend(ProducerRecord<String, byte[]> record) {
      long later = Instant.now().plus(Duration.ofHours(2)).toEpochMilli();
      return new ProducerRecord<>(record.topic(), null, later, record.key(), record.value());
    }

    @Override
    public void configure(Map<String, ?> configs) {}

    @Override
    public void close() {}
  }

  @Test
  void theClockIsBlamedAndTheSignalIsKept(@TempDir Path folder) throws IOException {
    TestCluster cluster = TestCluster.shared();
    Path spool = folder.resolve("spool");
    Path config =
        Files.writeString(
            folder.resolve("fast.properties"),
            "producer.interceptor.classes=" + FastClock.class.getName());

    try (Program produce =
        Program.start(
            Cli.process(
                cluster.command(
                    "produce",
                    "simulate",
                    "--seconds",
                    60,
                    "--spool",
                    spool,
                    "--config",
                    config)))) {
      await().atMost(TestCluster.PATIENCE).until(() -> produce.err().contains("clock"));
      produce.signal("TERM");

      assertThat(produce.awaitExit()).isEqualTo(1);
      assertThat(produce.err().lines().filter(line -> line.contains("clock is too far ahead")))
          .as(produce.err())
          .hasSize(2)
          .anyMatch(line -> line.contains("KB wait in"));
    }
    assertThat(cluster.read(Topic.SAMPLES)).isEmpty();
    Cli.ok(cluster.command("produce", "--send-spool", "--spool", spool));
    assertThat(cluster.read(Topic.SAMPLES).get(0).getFirstSample()).isZero();
  }
}
