package org.affectstream.ops.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.testing.Program;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Through the shell launcher, in a folder with a space. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "only the shell launcher archives classes")
class ClassDataTest {
  private Path data;
  private String jars;

  @Test
  void aCommandsFirstSuccessfulUseMakesTheArchiveThatLaterOnesStartFrom(@TempDir Path folder)
      throws IOException {
    data = folder.resolve("class data");
    jars = classPathOfJars(folder);
    Path signal =
        Files.writeString(folder.resolve("a.csv"), "Fp1,Fp2\n" + "1,2\n3,5\n".repeat(200));

    inspect(folder.resolve("absent.edf"), "", 2);
    assertThat(data).isEmptyDirectory();
    String first = inspect(signal, "", 0);
    // The archive is made at the lowest priority, so other tests can hold it up.
    await()
        .atMost(Duration.ofMinutes(5))
        .until(() -> files().size() == 1 && files().get(0).toString().endsWith(".jsa"));

    Path loaded = folder.resolve("loaded.log");
    assertThat(inspect(signal, "-Xlog:class+load:file=" + loaded, 0)).isEqualTo(first);
    assertThat(loaded).content().contains(Affect.class.getName() + " source: shared objects file");

    Path archive = files().get(0);
    Files.delete(archive);
    Files.writeString(archive, "damaged");
    assertThat(inspect(signal, "", 0)).isEqualTo(first).contains("Fp2");
  }

  private String inspect(Path file, String javaOptions, int exitCode) {
    Path launcher = Checkout.root().resolve("ops/src/dist/bin/affect");
    ProcessBuilder command = Program.command("sh", launcher, "inspect", file, "--rate", 100);
    command.environment().put("AFFECT_JARS", jars);
    command.environment().put("AFFECT_CLASS_DATA", data.toString());
    command.environment().put("AFFECT_JAVA_OPTS", javaOptions);
    try (Program program = Program.start(command)) {
      assertThat(program.awaitExit()).as(program.err()).isEqualTo(exitCode);
      return program.out();
    }
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(data)) {
      return files.toList();
    }
  }

  /** The JVM archives no class from a folder. */
  private static String classPathOfJars(Path folder) {
    List<String> entries = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      if (entry.endsWith(".jar")) {
        entries.add(entry);
      } else if (entry.endsWith(File.separator + "classes")) {
        String jar = folder.resolve(entries.size() + ".jar").toString();
        ToolProvider.findFirst("jar")
            .orElseThrow()
            .run(System.out, System.err, "cf0", jar, "-C", entry, ".");
        entries.add(jar);
      }
    }
    return String.join(File.pathSeparator, entries);
  }
}
