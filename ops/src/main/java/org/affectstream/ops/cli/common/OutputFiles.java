package org.affectstream.ops.cli.common;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.WholeFile;

/** Checks on the files that a command is told to write. */
public final class OutputFiles {
  private OutputFiles() {}

  /**
   * Refuses, before any long work, an output that cannot be written or is one of the inputs.
   *
   * @param whole what the inputs make up, such as "the study"
   */
  public static void check(Path output, Stream<String> inputs, String whole) {
    WholeFile.checkWritable(output);
    if (Files.exists(output) && inputs.anyMatch(input -> isSameFile(output, input))) {
      throw new InputException(output + ": is part of " + whole + ", and would be overwritten");
    }
  }

  private static boolean isSameFile(Path file, String name) {
    try {
      return Files.isSameFile(file, Path.of(name));
    } catch (IOException | InvalidPathException e) {
      return false; // not every source is a file
    }
  }
}
