package org.affectstream.web.experiment;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;

/** The lab's pictures and clips. Names are looked up in its listing, so none can lead out of it. */
final class StimulusFolder {
  private static final int DEEPEST = 4;
  private static final int MOST_FILES = 100_000;

  /** No SVG or HTML, which can hold scripts. */
  private static final Map<String, String> TYPES =
      Map.of(
          "jpg",
          "image/jpeg",
          "jpeg",
          "image/jpeg",
          "png",
          "image/png",
          "gif",
          "image/gif",
          "webp",
          "image/webp",
          "bmp",
          "image/bmp",
          "mp4",
          "video/mp4",
          "m4v",
          "video/mp4",
          "webm",
          "video/webm");

  private final Path root;
  private final Map<String, Set<Path>> byName = new HashMap<>();

  StimulusFolder(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new InputException("there is no folder " + folder);
    }
    try {
      root = folder.toRealPath();
      try (Stream<Path> files = Files.walk(root, DEEPEST)) {
        files
            .limit(MOST_FILES)
            .filter(file -> TYPES.containsKey(extension(file)) && holds(file))
            .forEach(this::index);
      }
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(folder + ": cannot be read: " + e.getMessage());
    }
  }

  static String typeOf(Path file) {
    return Objects.requireNonNull(TYPES.get(extension(file)));
  }

  /**
   * By its path in the folder, its file name, or that without the extension; in any letter case.
   */
  Optional<Path> find(String name) {
    Set<Path> found = byName.getOrDefault(key(name), Set.of());
    if (found.size() > 1) {
      throw new InputException("'" + name + "' could be any of " + found);
    }
    return found.stream().findFirst();
  }

  /** Every picture and clip. */
  Set<Path> files() {
    return byName.values().stream()
        .flatMap(Set::stream)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Its path in the folder. */
  String nameOf(Path file) {
    return root.relativize(file).toString().replace('\\', '/');
  }

  /** Looks again where the file leads, since it may have become a link. */
  InputStream open(Path file) throws IOException {
    if (!holds(file)) {
      throw new InputException(root.relativize(file) + " is no longer in the stimulus folder");
    }
    return Files.newInputStream(file);
  }

  private boolean holds(Path file) {
    try {
      return Files.isRegularFile(file) && file.toRealPath().startsWith(root);
    } catch (IOException unreadable) {
      return false;
    }
  }

  private void index(Path file) {
    String name = String.valueOf(file.getFileName());
    for (String each :
        List.of(root.relativize(file).toString(), name, name.substring(0, name.lastIndexOf('.')))) {
      byName.computeIfAbsent(key(each), unused -> new TreeSet<>()).add(file);
    }
  }

  private static String key(String name) {
    return Normalizer.normalize(
            name.replace('\u00a0', ' ').strip().replace('\\', '/'), Normalizer.Form.NFC)
        .toLowerCase(Locale.ROOT);
  }

  private static String extension(Path file) {
    String name = String.valueOf(file.getFileName());
    return name.contains(".")
        ? name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)
        : "";
  }
}
