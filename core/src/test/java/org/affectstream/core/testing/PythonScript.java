package org.affectstream.core.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs one of the project's Python scripts, for tests against an independent reader or writer. */
public final class PythonScript {
  private PythonScript() {}

  /**
   * Fails the test if the script fails, and skips it if Python or the modules are absent.
   *
   * @param script its path from the checkout's root
   * @param modules those that it needs, separated by commas
   * @return what it printed
   */
  public static String run(String script, String modules, Object... arguments)
      throws IOException, InterruptedException {
    String python = System.getenv().getOrDefault("AFFECT_PYTHON", "/usr/bin/python3");
    assumeTrue(Files.isExecutable(Path.of(python)), python + " is absent");
    List<String> command =
        new ArrayList<>(List.of(python, "-B", Checkout.root().resolve(script).toString()));
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assumeFalse(output.contains("ModuleNotFoundError"), "needs Python's " + modules);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
