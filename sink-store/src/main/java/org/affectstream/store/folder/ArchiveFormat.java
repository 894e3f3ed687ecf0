package org.affectstream.store.folder;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.base.WholeFile;
import org.affectstream.schemas.Topic;

/** The version of everything in an archive: its folders, ledgers, columns and footers. */
public final class ArchiveFormat {
  static final int VERSION = 1;

  private static final String FILE = "archive.json";

  private record Stamp(int format) {}

  private ArchiveFormat() {}

  /** Makes the folder an archive, unless it is one. */
  public static void create(Path archive) {
    try {
      Files.createDirectories(archive);
    } catch (IOException e) {
      throw new InputException(
          archive + ": cannot be made a folder for the archive; is it a file, or read-only?", e);
    }
    if (!Files.exists(archive.resolve(FILE))) {
      WholeFile.write(
          archive.resolve(FILE),
          (Json.line(new Stamp(VERSION)) + "\n").getBytes(StandardCharsets.UTF_8));
    }
    check(archive);
  }

  /** Whether the folder has the file that says that it is an archive. */
  public static boolean isStamped(Path archive) {
    return !Files.notExists(archive.resolve(FILE));
  }

  /** Refuses a folder that is not an archive, or is one of a later release. */
  public static void check(Path archive) {
    Path stamp = archive.resolve(FILE);
    if (!Files.isDirectory(archive)) {
      throw new InputException(
          archive
              + (Files.exists(archive)
                  ? ": is a file; an archive is a folder"
                  : ": no such archive"));
    }
    if (Files.exists(stamp)) {
      try {
        parse(Files.readString(stamp), Stamp.class, stamp);
      } catch (IOException e) {
        throw new InputException(
            stamp + ": cannot be read; it should hold " + Json.line(new Stamp(VERSION)), e);
      }
    } else if (!Files.isDirectory(archive.resolve(Topic.SAMPLES.name()))) {
      Path inner = archive.resolve("archive");
      throw new InputException(
          archive
              + ": is not an archive: it has no "
              + FILE
              + (Files.exists(inner.resolve(FILE)) ? "; did you mean " + inner + "?" : ""));
    }
  }

  /** Reads JSON that has a {@code format} field, once that is known to be ours. */
  static <T> T parse(String json, Class<T> type, Path whence) throws IOException {
    JsonNode tree = Json.MAPPER.readTree(json);
    int format = tree.path("format").asInt();
    if (format > VERSION) {
      throw new InputException(
          whence
              + ": is in archive format "
              + format
              + ", from a newer affectstream; this one reads format "
              + VERSION);
    }
    if (format < 1) {
      throw new IOException("it names no format");
    }
    return Json.MAPPER
        .readerFor(type)
        .without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
        .readValue(tree);
  }
}
