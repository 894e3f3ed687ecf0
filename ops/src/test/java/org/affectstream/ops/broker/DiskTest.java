package org.affectstream.ops.broker;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.Program;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskTest {
  @TempDir Path folder;

  @Test
  void itWarnsWellBeforeAndEachTimeTheRoomHasHalved() {
    AtomicLong free = new AtomicLong();
    List<String> warnings = new ArrayList<>();
    try (DiskWatch watch =
        new DiskWatch(folder, () -> new DiskSpace(free.get(), 200_000_000_000L), warnings::add)) {
      for (long megabytes :
          List.of(11_000L, 9_000L, 8_000L, 4_000L, 3_000L, 500L, 50_000L, 9_500L)) {
        free.set(megabytes * 1_000_000);
        watch.look();
      }
    }

    assertThat(warnings.stream().map(warning -> warning.replaceFirst(" is free.*", "")))
        .containsExactly("only 9.0 GB", "only 4.0 GB", "only 500 MB", "only 9.5 GB");
  }

  /** A limit on the size of files makes writes fail as a full disk does, and needs no mount. */
  @Test
  @Tag("long")
  @SuppressWarnings("FutureReturnValueIgnored")
  void aBrokerThatCannotWriteSaysSo() {
    ProcessBuilder command =
        Cli.process(
            "up", "--data", folder, "--kafka-port", 0, "--registry-port", 0, "--web-port", 0);
    command.command().addAll(0, List.of("bash", "-c", "ulimit -f 12000 && exec \"$@\"", "bash"));
    try (Program up = Program.start(command)) {
      Matcher ready = Pattern.compile("kafka (\\S+), registry (\\S+),").matcher(up.awaitReady());
      assertThat(ready.find()).isTrue();
      ClientSettings settings =
          ClientSettings.of(ready.group(1), ready.group(2), "affect", Map.of());
      KafkaProducer<String, byte[]> producer =
          new KafkaProducer<>(settings.producerProperties(new Properties()));
      try {
        for (int megabyte = 0; megabyte < 15; megabyte++) {
          producer.send(new ProducerRecord<>(settings.topic(Topic.BANDS), "h", new byte[1 << 20]));
        }
        assertThat(up.awaitExit()).isEqualTo(1);
      } finally {
        producer.close(Duration.ZERO);
      }
      assertThat(up.err()).contains("the broker has stopped", folder.getFileName().toString());
    }
  }
}
