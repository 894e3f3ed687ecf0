package org.affectstream.producer.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SerialLinkTest {
  @Test
  void aPortThatThisProcessHasOpenIsNotCalledMissing(@TempDir Path folder) throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/socat")), "socat is not installed");
    Path terminal = folder.resolve("port");
    Process socat = new ProcessBuilder("socat", "pty,rawer,link=" + terminal, "stdio").start();
    try {
      while (socat.isAlive() && !Files.exists(terminal)) {
        Thread.sleep(10);
      }
      try (Link first = Port.parse(terminal.toString()).open(115_200)) {
        assertThatThrownBy(() -> Port.parse(terminal.toRealPath().toString()).open(115_200))
            .hasMessageContaining("open already");
      }
    } finally {
      socat.destroy();
    }
  }

  @Test
  void theSameCodeMeansOneThingOnWindowsAndAnotherElsewhere() {
    assertThat(SerialLink.Address.causeOf(5, true)).contains("input/output error");
    assertThat(SerialLink.Address.causeOf(5, false)).contains("another program");
    assertThat(SerialLink.Address.causeOf(2, false)).contains("no such port");
  }
}
