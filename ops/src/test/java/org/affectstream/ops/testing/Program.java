package org.affectstream.ops.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;

/** A process that a test has started, with its output in files. Closing it kills it. */
public final class Program implements AutoCloseable {
  public static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private final Process process;
  private final Path out;
  private final Path err;

  private Program(ProcessBuilder command) throws IOException {
    out = Files.createTempFile("affect-test", ".out");
    err = Files.createTempFile("affect-test", ".err");
    process = command.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
  }

  public static Program start(ProcessBuilder command) {
    try {
      return new Program(command);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static ProcessBuilder command(Object... words) {
    return new ProcessBuilder(Stream.of(words).map(String::valueOf).toArray(String[]::new));
  }

  /** Runs the command to its end, fails the test unless it exits with 0, and returns its stdout. */
  public static String output(Object... words) {
    try (Program program = start(command(words))) {
      assertThat(program.awaitExit()).as(program.out() + program.err()).isZero();
      return program.out();
    }
  }

  /** Skips the test unless the program is on the PATH. */
  public static void assumeInstalled(String name) {
    assumeTrue(isInstalled(name), name + " is not installed");
  }

  public static boolean isInstalled(String name) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, name)));
  }

  public long pid() {
    return process.pid();
  }

  public String out() {
    return read(out);
  }

  public String err() {
    return read(err);
  }

  /** Waits for a line on stdout that starts with "ready", and returns it. */
  public String awaitReady() {
    await()
        .atMost(TestCluster.PATIENCE)
        .until(() -> out().matches("(?s)ready.*\n") || !process.isAlive());
    assertThat(out()).as(err()).startsWith("ready");
    return out().strip();
  }

  public int awaitExit() {
    return awaitExit(TestCluster.PATIENCE);
  }

  public int awaitExit(Duration patience) {
    assertThat(process.onExit()).as(this::err).succeedsWithin(patience);
    return process.exitValue();
  }

  /** Sends a signal such as STOP or CONT. */
  public void signal(String name) {
    output("sh", "-c", "kill -" + name + " " + pid());
  }

  /** Asks it to stop with SIGTERM, and checks that it exits with 0. */
  public void stop() {
    process.destroy();
    assertThat(awaitExit()).as(err()).isZero();
  }

  /** kill -9. */
  @Override
  public void close() {
    // In a long run, the id of a process that has ended may be another's by now.
    if (process.isAlive()) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().onExit().join();
    }
    out.toFile().delete();
    err.toFile().delete();
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
