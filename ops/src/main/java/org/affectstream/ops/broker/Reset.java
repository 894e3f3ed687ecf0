package org.affectstream.ops.broker;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.affectstream.runtime.pipeline.Folders;

/**
 * Empties a data folder before its broker starts. No topic is deleted through a live broker, which
 * on Windows cannot rename or delete the files that it has mapped, and dies trying.
 */
public final class Reset {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd-HHmmss", Locale.ROOT).withZone(ZoneOffset.UTC);

  private Reset() {}

  /** Returns where the archive was moved: its offsets would mean nothing on the new topics. */
  public static Optional<Path> of(DataFolder claimed) {
    Path data = claimed.path();
    if (!Files.exists(data.resolve("kafka").resolve("meta.properties"))) {
      return Optional.empty(); // Not a broker's folder, so nothing in it is ours to delete.
    }
    Path archive = data.resolve("archive");
    Optional<Path> kept =
        Files.exists(archive)
            ? Optional.of(data.resolve("archive-" + STAMP.format(Instant.now())))
            : Optional.empty();
    try {
      if (kept.isPresent()) {
        Files.move(archive, kept.get());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          archive + ": cannot be renamed, so nothing was reset: " + e.getMessage(), e);
    }
    Stream.of("state", "instances", "kafka").map(data::resolve).forEach(Folders::delete);
    return kept;
  }
}
