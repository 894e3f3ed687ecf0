package org.affectstream.web.experiment;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.base.WholeFile;
import org.affectstream.store.folder.FolderLock;

/**
 * The runs of an archive, a JSON file each. The files are the only truth, as another process may
 * forget a person at any time: each change reads the file and replaces it whole, under a lock.
 */
public final class RunStore {
  private static final Pattern ID = Pattern.compile("[0-9a-f-]{36}");
  private static final String SUFFIX = ".json";
  private static final Duration LOCK_PATIENCE = Duration.ofSeconds(30);

  /** A run as it was read, for as long as its file has this time, size and identity. */
  private record Cached(List<Object> stamp, Run run) {}

  private final Path archive;
  private final Path folder;
  private final Map<String, Cached> cache = new ConcurrentHashMap<>();

  public RunStore(Path archive) {
    this.archive = archive;
    folder = archive.resolve("_runs");
  }

  public boolean knows(String participant) {
    return all(Feedback.NONE).stream()
        .flatMap(run -> run.seats.stream())
        .anyMatch(sitter -> sitter.participant.equals(participant));
  }

  /**
   * Takes the person, with their ratings and answers, out of every run, and deletes a run that was
   * theirs alone. Returns how many runs they were in.
   */
  public synchronized int forget(String participant, Feedback feedback) {
    int count = 0;
    try (FolderLock unused = lock()) {
      deleteDrafts();
      for (Run listed : all(damage -> feedback.warn(damage + ". It may hold their answers"))) {
        Run run = parse(listed.id);
        if (run.seats.removeIf(sitter -> sitter.participant.equals(participant))) {
          count++;
          if (run.seats.isEmpty()) {
            Files.delete(fileOf(run.id));
          } else {
            write(run);
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(folder + ": cannot be changed: " + e.getMessage(), e);
    }
    return count;
  }

  /**
   * Newest first. A file that cannot be read is named in a warning. Callers must not alter them.
   */
  List<Run> all(Feedback feedback) {
    List<Run> runs = new ArrayList<>();
    for (String name : names()) {
      String id = name.substring(0, Math.max(0, name.length() - SUFFIX.length()));
      try {
        if (name.endsWith(SUFFIX)) {
          find(id).ifPresent(runs::add);
        }
      } catch (InputException unreadable) {
        feedback.warn(String.valueOf(unreadable.getMessage()));
      }
    }
    runs.sort(Comparator.comparingLong((Run run) -> run.created).reversed());
    return runs;
  }

  /** Callers must not alter it. */
  Run read(String id) {
    return find(id).orElseThrow(RunStore::noSuchRun);
  }

  Optional<Run> find(String id) {
    if (!ID.matcher(id).matches()) {
      return Optional.empty();
    }
    try {
      BasicFileAttributes file = Files.readAttributes(fileOf(id), BasicFileAttributes.class);
      List<Object> stamp = Arrays.asList(file.lastModifiedTime(), file.size(), file.fileKey());
      return Optional.ofNullable(
              cache.compute(
                  id,
                  (unused, old) ->
                      old != null && old.stamp().equals(stamp)
                          ? old
                          : new Cached(stamp, parse(id))))
          .map(Cached::run);
    } catch (NoSuchFileException | NotFoundResponse gone) {
      cache.remove(id);
      return Optional.empty();
    } catch (IOException e) {
      throw new InputException(fileOf(id) + ": cannot be read: " + e.getMessage(), e);
    }
  }

  synchronized void add(Run run) {
    try (FolderLock unused = lock()) {
      Files.createDirectories(folder);
      write(run);
    } catch (IOException e) {
      throw new InputException(folder + ": cannot be made; is the archive read-only?", e);
    }
  }

  /** Returns once the change is on the disk. If it throws, nothing has changed. */
  synchronized Run update(String id, Consumer<Run> change) {
    String before = Json.line(read(id));
    try (FolderLock unused = lock()) {
      Run run = parse(id);
      change.accept(run);
      if (!Json.line(run).equals(before)) {
        write(run);
      }
      return run;
    }
  }

  private Run parse(String id) {
    Path file = fileOf(id);
    try {
      JsonNode tree = Json.MAPPER.readTree(Files.readAllBytes(file));
      int format = tree.path("format").asInt();
      if (format > Run.FORMAT) {
        throw new InputException(
            file
                + ": has format "
                + format
                + ", from a newer affectstream; this one reads format "
                + Run.FORMAT);
      }
      if (format < 1 || !tree.path("id").asText().equals(id)) {
        throw new IOException("it is not this run");
      }
      return Json.MAPPER.treeToValue(tree, Run.class);
    } catch (NoSuchFileException e) {
      throw noSuchRun();
    } catch (IOException e) {
      throw new InputException(
          file + ": is damaged; restore or delete it. Its trials stay in the archive", e);
    }
  }

  private void write(Run run) {
    WholeFile.write(fileOf(run.id), (Json.line(run) + "\n").getBytes(StandardCharsets.UTF_8));
    cache.remove(run.id);
  }

  /** A killed server may have left half a file, with someone's answers in it. */
  private void deleteDrafts() throws IOException {
    for (String name : names()) {
      if (name.endsWith(".part")) {
        Files.deleteIfExists(folder.resolve(name));
      }
    }
  }

  private List<String> names() {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> String.valueOf(file.getFileName())).toList();
    } catch (NoSuchFileException none) {
      return List.of();
    } catch (IOException e) {
      throw new InputException(folder + ": cannot be read: " + e.getMessage(), e);
    }
  }

  private FolderLock lock() {
    return FolderLock.take(archive, "runs", LOCK_PATIENCE)
        .orElseThrow(() -> new IllegalStateException(folder + ": another process is changing it"));
  }

  private Path fileOf(String id) {
    return folder.resolve(id + SUFFIX);
  }

  private static NotFoundResponse noSuchRun() {
    return new NotFoundResponse("there is no such run in this server's archive");
  }
}
