package org.affectstream.ops.registry;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.base.WholeFile;
import org.apache.avro.Schema;

/** The registry's schemas, subjects and levels. A change is on disk before it is answered. */
final class SchemaStore {
  private static final int FORMAT_VERSION = 1;
  private static final int MOST_VERSIONS = 10_000;

  /** The key of the level that holds for subjects without their own. */
  static final String GLOBAL = "";

  record Version(String subject, int version, int id, String schema) {}

  /**
   * The file's content.
   *
   * @param schemas a schema's id is its place here, from 1
   * @param subjects from subject to the ids of its versions, oldest first
   */
  record Content(
      int formatVersion,
      List<String> schemas,
      Map<String, List<Integer>> subjects,
      Map<String, CompatibilityLevel> levels) {
    Content copy() {
      return new Content(
          formatVersion, new ArrayList<>(schemas), new TreeMap<>(subjects), new TreeMap<>(levels));
    }
  }

  private final Path file;
  private Content content;

  SchemaStore(Path file) {
    this.file = file;
    this.content =
        Files.exists(file)
            ? read(file)
            : new Content(
                FORMAT_VERSION, List.of(), Map.of(), Map.of(GLOBAL, CompatibilityLevel.BACKWARD));
  }

  synchronized Version register(String subject, Schema schema) {
    String text = schema.toString();
    List<Integer> ids = new ArrayList<>(content.subjects().getOrDefault(subject, List.of()));
    int known = content.schemas().indexOf(text) + 1;
    if (ids.contains(known)) {
      return version(subject, ids.indexOf(known) + 1);
    }
    List<String> faults = faults(subject, schema);
    if (!faults.isEmpty()) {
      throw new RegistryError(
          40901,
          "The schema is incompatible with an earlier one of '"
              + subject
              + "': "
              + String.join("; ", faults));
    }
    if (content.subjects().values().stream().mapToInt(List::size).sum() >= MOST_VERSIONS) {
      throw new RegistryError(
          42205, "The embedded registry holds at most " + MOST_VERSIONS + " versions");
    }
    Content next = content.copy();
    if (known == 0) {
      next.schemas().add(text);
    }
    ids.add(known == 0 ? next.schemas().size() : known);
    next.subjects().put(subject, ids);
    save(next);
    return version(subject, ids.size());
  }

  synchronized Version lookUp(String subject, Schema schema) {
    int index = idsOf(subject).indexOf(content.schemas().indexOf(schema.toString()) + 1);
    if (index < 0) {
      throw new RegistryError(40403, "Schema not found under '" + subject + "'");
    }
    return version(subject, index + 1);
  }

  /** Why the schema could not be registered under the subject. Empty if it could. */
  synchronized List<String> faults(String subject, Schema schema) {
    List<Schema> earlier =
        content.subjects().getOrDefault(subject, List.of()).stream()
            .map(id -> new Schema.Parser().parse(schema(id)))
            .toList();
    return levelInForce(subject).faults(schema, earlier);
  }

  synchronized String schema(int id) {
    if (id < 1 || id > content.schemas().size()) {
      throw new RegistryError(40403, "Schema " + id + " not found");
    }
    return content.schemas().get(id - 1);
  }

  synchronized List<String> subjects() {
    return List.copyOf(content.subjects().keySet());
  }

  /** By subject, then oldest first. */
  synchronized List<Version> versions() {
    List<Version> all = new ArrayList<>();
    for (String subject : subjects()) {
      for (int version = 1; version <= versionCount(subject); version++) {
        all.add(version(subject, version));
      }
    }
    return all;
  }

  synchronized List<Version> versionsWithId(int id) {
    String schema = schema(id);
    return versions().stream().filter(version -> version.schema().equals(schema)).toList();
  }

  synchronized int versionCount(String subject) {
    return idsOf(subject).size();
  }

  synchronized Version version(String subject, int version) {
    List<Integer> ids = idsOf(subject);
    if (version > ids.size()) {
      throw new RegistryError(40402, "Version " + version + " not found");
    }
    int id = ids.get(version - 1);
    return new Version(subject, version, id, schema(id));
  }

  synchronized Optional<CompatibilityLevel> ownLevel(String subject) {
    return Optional.ofNullable(content.levels().get(subject));
  }

  synchronized CompatibilityLevel levelInForce(String subject) {
    return ownLevel(subject).or(() -> ownLevel(GLOBAL)).orElse(CompatibilityLevel.BACKWARD);
  }

  synchronized void setLevel(String subject, CompatibilityLevel level) {
    Content next = content.copy();
    next.levels().put(subject, level);
    save(next);
  }

  private List<Integer> idsOf(String subject) {
    List<Integer> ids = content.subjects().get(subject);
    if (ids == null) {
      throw new RegistryError(40401, "Subject '" + subject + "' not found");
    }
    return ids;
  }

  private void save(Content next) {
    WholeFile.write(file, Json.line(next).getBytes(StandardCharsets.UTF_8));
    content = next;
  }

  private static Content read(Path file) {
    String damaged = file + ": the registry's file is damaged; restore it from a backup";
    try {
      JsonNode tree = Json.MAPPER.readTree(file.toFile());
      int version = tree.path("formatVersion").asInt();
      if (version > FORMAT_VERSION) {
        throw new InputException(
            file
                + ": has format version "
                + version
                + ", from a newer affectstream; this one reads version "
                + FORMAT_VERSION);
      }
      if (!Stream.of("schemas", "subjects", "levels").allMatch(tree::hasNonNull)) {
        throw new InputException(damaged);
      }
      return Json.MAPPER.treeToValue(tree, Content.class);
    } catch (JsonProcessingException e) {
      throw new InputException(damaged, e);
    } catch (IOException e) {
      throw new InputException(file + ": cannot be read: " + e.getMessage(), e);
    }
  }
}
