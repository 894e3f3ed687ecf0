package org.affectstream.producer.spool;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.schemas.ClientSettings;

/**
 * Where the spools for one cluster and prefix are kept: a folder for each run, named so that they
 * sort by age. Signal is never sent to another cluster than it was recorded for.
 */
record SpoolFolder(Path path) {
  private static final Pattern RUN = Pattern.compile("\\d{13}-\\p{XDigit}{8}");
  private static final int LONGEST_ADDRESS = 100;

  static SpoolFolder under(Path root, ClientSettings settings) {
    String address =
        settings.kafka().replace("localhost:", "127.0.0.1:").replaceAll("[^A-Za-z0-9.-]", "_");
    return new SpoolFolder(
        root.resolve(
            settings.prefix()
                + "@"
                + address.substring(0, Math.min(address.length(), LONGEST_ADDRESS))));
  }

  /** The spools that earlier runs left, oldest first, and then a new one. */
  List<Spool> open(Feedback feedback) {
    List<Spool> spools = new ArrayList<>();
    try {
      makePrivately();
      List<Path> runs;
      try (Stream<Path> entries = Files.list(path)) {
        runs =
            new ArrayList<>(
                entries
                    .filter(entry -> RUN.matcher(entry.getFileName().toString()).matches())
                    .sorted()
                    .toList());
      }
      runs.add(
          path.resolve(
              String.format(
                  Locale.ROOT, "%013d-%.8s", System.currentTimeMillis(), UUID.randomUUID())));
      for (Path run : runs) {
        claim(run, feedback).ifPresent(spools::add);
      }
      return spools;
    } catch (IOException e) {
      spools.forEach(Spool::close);
      throw new InputException(
          path
              + ": cannot hold the spool ("
              + e.getMessage()
              + "); give another folder with --spool, or --no-spool",
          e);
    } catch (RuntimeException e) {
      spools.forEach(Spool::close);
      throw e;
    }
  }

  private static Optional<Spool> claim(Path run, Feedback feedback) throws IOException {
    Optional<FolderLock> lock = FolderLock.tryFor(run);
    try {
      return lock.isEmpty() ? Optional.empty() : Optional.of(new Spool(run, lock.get(), feedback));
    } catch (IOException | RuntimeException e) {
      lock.orElseThrow().close();
      throw e;
    }
  }

  /** People's EEG is for the owner's eyes only, where the file system can say so. */
  private void makePrivately() throws IOException {
    if (!Files.isDirectory(path)) {
      Files.createDirectories(path);
      if (path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwx------"));
      }
    }
  }
}
