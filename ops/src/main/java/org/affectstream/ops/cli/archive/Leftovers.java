package org.affectstream.ops.cli.archive;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.analysis.consent.ClusterErasure;
import org.affectstream.core.base.InputException;
import org.affectstream.runtime.models.ModelRegistry;
import org.affectstream.store.Archive;
import org.affectstream.store.upkeep.Erasure;
import org.apache.avro.io.EncoderFactory;

/** Finds what still holds a forgotten person, where {@code forget} erases nothing. */
final class Leftovers {
  private final String participant;

  Leftovers(String participant) {
    this.participant = participant;
  }

  String models(List<ModelRegistry> registries) {
    List<String> models =
        registries.stream()
            .flatMap(registry -> registry.published().stream())
            .map(ModelRegistry.Published::model)
            .filter(model -> model.data().participants().contains(participant))
            .map(
                model ->
                    model.id()
                        + " ("
                        + model.name()
                        + (model.participant() == null ? ")" : ", their own)"))
            .distinct()
            .toList();
    return models.isEmpty()
        ? "No published model was trained on them."
        : "These models were trained on them and name them; retrain to replace them: "
            + String.join(", ", models)
            + ".";
  }

  List<String> cluster(ClusterErasure left) {
    List<String> lines = new ArrayList<>();
    String records =
        left.records().entrySet().stream()
            .map(topic -> topic.getKey() + " " + topic.getValue())
            .collect(Collectors.joining(", "));
    lines.add(
        records.isEmpty()
            ? "Checked: the topics give no record of theirs. The broker overwrites nothing, and deletes a file once all its records are trimmed."
            : "LEFT on the topics: " + records + ".");
    lines.add(
        left.stateRecords() == 0
            ? "Checked: the stages' state holds nothing of theirs."
            : "LEFT in the stages' changelogs: " + left.stateRecords() + " records.");
    if (!left.isComplete()) {
      lines.add(
          (left.stoppedStages().isEmpty()
                  ? "Stop their producer if it still runs"
                  : "Start what is not running (" + String.join(", ", left.stoppedStages()) + ")")
              + ", and run this again.");
    }
    return lines;
  }

  String spools(Path folder) {
    List<String> runs =
        entries(folder, Integer.MAX_VALUE).stream()
            .filter(file -> Files.isRegularFile(file) && holdsId(file))
            .map(file -> String.valueOf(file.getParent()))
            .distinct()
            .toList();
    return (runs.isEmpty()
            ? "No spool in " + folder + " has their signal."
            : "These spools have their id; delete them once they are sent: "
                + String.join(", ", runs)
                + ".")
        + " Spools elsewhere were not looked at.";
  }

  /** Such as the archives that {@code up --reset} has set aside. */
  String backups(Path archive) {
    Path own = archive.toAbsolutePath().normalize();
    List<String> copies =
        entries(Objects.requireNonNullElse(own.getParent(), own), 1).stream()
            .filter(other -> !other.equals(own) && Files.exists(other.resolve("archive.json")))
            .filter(this::mayHoldThem)
            .map(String::valueOf)
            .toList();
    return (copies.isEmpty()
            ? "No archive beside this one has them."
            : "These archives beside it have them; forget them there too: "
                + String.join(", ", copies)
                + ".")
        + " Other backups, exports, logs and the topics of 'replay --into' are not touched.";
  }

  private boolean mayHoldThem(Path archive) {
    try {
      return Erasure.isKnown(Archive.open(archive), participant);
    } catch (InputException | UncheckedIOException unreadable) {
      return true;
    }
  }

  /** A spool holds chunks as Avro, in which the id comes after its length and the session's id. */
  private boolean holdsId(Path file) {
    try {
      ByteArrayOutputStream id = new ByteArrayOutputStream();
      EncoderFactory.get().directBinaryEncoder(id, null).writeString(participant);
      return new String(Files.readAllBytes(file), StandardCharsets.ISO_8859_1)
          .contains(id.toString(StandardCharsets.ISO_8859_1));
    } catch (NoSuchFileException sentMeanwhile) {
      return false;
    } catch (IOException unreadable) {
      return true;
    }
  }

  /** Producers add and delete files meanwhile, and a folder may be another user's. */
  private static List<Path> entries(Path folder, int depth) {
    List<Path> found = new ArrayList<>();
    try (Stream<Path> children = Files.list(folder)) {
      for (Path child : children.sorted().toList()) {
        found.add(child);
        if (depth > 1 && Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)) {
          found.addAll(entries(child, depth - 1));
        }
      }
    } catch (IOException absentOrClosed) {
      return found;
    }
    return found;
  }
}
