package org.affectstream.ops.faults;

import java.nio.file.Path;
import org.affectstream.ops.testing.Program;

/** A process that a fault can end and start again, on the same ports and folder. */
final class Node implements AutoCloseable {
  private final ProcessBuilder command;
  private final Path data;
  private Program program;

  Node(ProcessBuilder command, Path data) {
    this.command = command;
    this.data = data;
    start();
  }

  void start() {
    program = Program.start(command);
  }

  Program program() {
    return program;
  }

  Path data() {
    return data;
  }

  /** kill -9. */
  @Override
  public void close() {
    program.close();
  }
}
