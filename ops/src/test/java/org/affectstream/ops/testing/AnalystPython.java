package org.affectstream.ops.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.affectstream.core.testing.Checkout;

/**
 * Python with scikit-learn, skl2onnx, pandas, pyarrow and Matplotlib, some of which Debian lacks.
 */
public final class AnalystPython {
  private static final String VARIABLE = "AFFECT_ANALYST_PYTHON";

  private AnalystPython() {}

  /**
   * Runs a script of the checkout in the folder, with affect on its PATH, and returns its stdout.
   * Skips the test if there is no such Python.
   */
  public static String run(Path folder, String script, Object... arguments) throws IOException {
    String python = System.getenv(VARIABLE);
    assumeTrue(python != null, VARIABLE + " does not name a Python with skl2onnx and pyarrow");
    ProcessBuilder command = Program.command(python, "-B", Checkout.root().resolve(script));
    Stream.of(arguments).map(String::valueOf).forEach(command.command()::add);
    Path launchers = Checkout.root().resolve("ops/src/dist/bin");
    Path bin = Files.createTempDirectory(folder, "bin");
    Files.copy(launchers.resolve("affect"), bin.resolve("affect")).toFile().setExecutable(true);
    Map<String, String> environment = command.environment();
    environment.put(
        "PATH",
        String.join(
            File.pathSeparator,
            bin.toString(),
            Path.of(python).getParent().toString(),
            System.getenv("PATH")));
    environment.put("AFFECT_JARS", System.getProperty("java.class.path"));
    environment.put("AFFECT_CLASS_DATA", "off");
    environment.put("AFFECT_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    try (Program program = Program.start(command.directory(folder.toFile()))) {
      assertThat(program.awaitExit(TestCluster.PATIENCE.multipliedBy(4)))
          .as(program.err())
          .isZero();
      return program.out();
    }
  }
}
