package org.affectstream.ops.lsl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.cli.Affect;
import org.affectstream.ops.cli.common.Terminal;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.Program;
import org.affectstream.ops.testing.TestCluster;

/** A command that runs in this JVM until it is stopped, as by Ctrl-C. */
final class Running implements AutoCloseable {
  private final StringWriter err = new StringWriter();
  private final FutureTask<Integer> exit;
  private final Thread thread;

  Running(Object... arguments) {
    Terminal terminal =
        new Terminal(new PrintWriter(new StringWriter()), new PrintWriter(err), false);
    exit =
        new FutureTask<>(
            () ->
                Affect.run(
                    terminal, Stream.of(arguments).map(String::valueOf).toArray(String[]::new)));
    thread = new Thread(exit);
    thread.start();
  }

  /** The independent peer, in Python. */
  static Program peer(Object... arguments) {
    Path script = Checkout.root().resolve("ops/src/test/python/lsl_peer.py");
    return Program.start(
        Program.command(
            Stream.concat(Stream.of("/usr/bin/python3", script), Stream.of(arguments)).toArray()));
  }

  /** Waits for the peer's report. A peer with outlets stays alive after it, until it is closed. */
  static JsonNode report(Program peer) {
    await()
        .atMost(TestCluster.PATIENCE)
        .until(() -> peer.out().endsWith("}\n") || peer.err().contains("Traceback"));
    assertThat(peer.err()).doesNotContain("Traceback");
    return new Cli(0, peer.out().substring(peer.out().indexOf('{')), "").json();
  }

  void awaitSaid(String text) {
    await()
        .atMost(TestCluster.PATIENCE)
        .until(() -> err.toString().contains(text) || exit.isDone());
    assertThat(err.toString()).contains(text);
  }

  /** Checks that it exits with 0, and returns what it said. */
  String stop() throws InterruptedException, ExecutionException {
    close();
    assertThat(exit.get()).as(err::toString).isZero();
    return err.toString();
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}
