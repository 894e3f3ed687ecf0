package org.affectstream.ops.logging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

class LogsTest {
  private static final Logger LOG = LoggerFactory.getLogger(LogsTest.class);

  @TempDir Path folder;

  /** The other tests of this JVM log beside their reports. */
  @AfterEach
  void restore() {
    Logs.toFolder(Path.of("target"));
  }

  @Test
  void keepsOurNotesAndOthersWarnings() throws IOException {
    Path file = Logs.toFolder(folder.resolve("new (100 %) ${folder}"));
    LOG.info("{} µV", 12);
    LOG.debug("our detail");
    LoggerFactory.getLogger("some.Library").info("their note");
    LoggerFactory.getLogger("some.Library").warn("their warning");
    Logs.closeFile();
    LOG.warn("too late");

    assertThat(Files.readString(file))
        .containsPattern("(?m)^\\d{4}-\\d\\d-\\d\\dT[\\d:]{8}\\.\\d{3}Z INFO  LogsTest: 12 µV$")
        .contains("WARN  Library: their warning")
        .doesNotContain("our detail", "their note", "too late");
  }

  @Test
  void hidesSecretsInMessagesAndStackTraces() throws IOException {
    Path file = Logs.toFolder(folder);
    Secrets.add("sesame-7731");
    LOG.warn("tried {}", "sesame-7731", new IOException("no", new IOException("is sesame-7731")));

    assertThat(Files.readString(file))
        .contains("tried [hidden]", "Caused by: java.io.IOException: is [hidden]", "\tat ")
        .doesNotContain("sesame-7731");
  }

  @Test
  void rollsAtTenMegabytesAndKeepsThree() {
    Logs.toFolder(folder);
    String megabyte = "x".repeat(1 << 20);
    for (int i = 0; i < 45; i++) {
      LOG.info("{}", megabyte);
    }

    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("affect.log", "affect.log.1", "affect.log.2", "affect.log.3");
    assertThat(folder.resolve("affect.log.1").toFile().length()).isBetween(10L << 20, 11L << 20);
  }
}
