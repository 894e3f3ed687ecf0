package org.affectstream.ops.cli.common;

import java.nio.file.Files;
import java.nio.file.Path;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.store.Archive;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which archive a command works on. */
public final class ArchiveFlag {
  @Option(
      names = "--archive",
      paramLabel = "DIR",
      order = 0,
      description = "The archive (default: AFFECT_ARCHIVE, or that of a plain 'affect up').")
  private @Nullable Path folder;

  /** Whether the flag itself was passed. */
  public boolean given() {
    return folder != null;
  }

  public Path folder() {
    if (folder != null) {
      return folder;
    }
    String variable = System.getenv("AFFECT_ARCHIVE");
    if (variable != null && !variable.isBlank()) {
      return Path.of(variable);
    }
    Path usual = Path.of("affect-data", "archive");
    if (!Files.isDirectory(usual)) {
      throw new InputException("there is no archive in " + usual + "; give --archive DIR");
    }
    return usual;
  }

  public Archive open(Feedback feedback) {
    return Archive.open(folder(), feedback);
  }
}
