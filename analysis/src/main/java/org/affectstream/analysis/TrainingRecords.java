package org.affectstream.analysis;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.base.WholeFile;
import org.affectstream.core.evaluation.Assessment;
import org.affectstream.core.evaluation.GateEvidence;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.Sha256;
import org.affectstream.core.report.Report;
import org.affectstream.store.label.StudyOptions;

/**
 * What an archive remembers of retraining: how each model's study was made, reports and verdicts.
 */
public final class TrainingRecords {
  private static final int FORMAT = 1;
  private static final int KEY_BYTES = 16;

  /**
   * @param inputs a hash of the trials and the settings that gave the model
   * @param participants hashes of their ids
   */
  record Trained(
      int format, String model, String inputs, StudyOptions options, List<String> participants) {}

  private final Path records;
  private final Path reports;

  public TrainingRecords(Path archive) {
    records = archive.resolve("_training");
    reports = archive.resolve("reports");
  }

  /** Where the report of a model retrained from this archive is, if there is one. */
  public Path report(Model model) {
    return reports.resolve(model.id() + ".html");
  }

  /** The reports that have a line for this participant. */
  public List<Path> reportsNaming(String participant) {
    return trained().stream()
        .filter(each -> each.participants().contains(key(List.of(participant))))
        .map(each -> reports.resolve(each.model() + ".html"))
        .filter(Files::exists)
        .toList();
  }

  void writeReport(Model model, Assessment evaluation) {
    Report.write(created(reports).resolve(model.id() + ".html"), evaluation);
  }

  void remember(Model model, String inputs, StudyOptions options) {
    List<String> participants =
        model.data().participants().stream().map(participant -> key(List.of(participant))).toList();
    write(
        "model-" + model.id(),
        Json.line(new Trained(FORMAT, model.id(), inputs, options, participants)));
  }

  /** The id of the model that these inputs gave before. */
  Optional<String> modelFrom(String inputs) {
    return trained().stream()
        .filter(each -> each.inputs().equals(inputs))
        .map(Trained::model)
        .findFirst();
  }

  Optional<StudyOptions> optionsOf(Model model) {
    return trained().stream()
        .filter(each -> each.model().equals(model.id()))
        .map(Trained::options)
        .findFirst();
  }

  void remember(String question, GateEvidence verdict) {
    write("verdict-" + question, verdict.json());
  }

  Optional<GateEvidence> verdictOn(String question) {
    Path file = records.resolve("verdict-" + question + ".json");
    try {
      return Files.exists(file)
          ? Optional.of(GateEvidence.parse(Files.readString(file)))
          : Optional.empty();
    } catch (IOException | InputException e) {
      throw new InputException(file + ": cannot be read: " + e.getMessage());
    }
  }

  /** A name for whatever these values, as JSON, stand for. */
  static String key(List<?> parts) {
    return HexFormat.of()
        .formatHex(
            Sha256.digest().digest(Json.line(parts).getBytes(StandardCharsets.UTF_8)),
            0,
            KEY_BYTES);
  }

  private List<Trained> trained() {
    try (Stream<Path> files = Files.list(records)) {
      return files
          .filter(file -> file.getFileName().toString().startsWith("model-"))
          .sorted()
          .map(TrainingRecords::read)
          .toList();
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (IOException e) {
      throw new InputException(records + ": cannot be read", e);
    }
  }

  private static Trained read(Path file) {
    try {
      int format = Json.MAPPER.readTree(file.toFile()).path("format").asInt();
      if (format > FORMAT) {
        throw new InputException(
            file
                + ": has format "
                + format
                + ", from a newer affectstream; this one reads format "
                + FORMAT);
      }
      return Json.MAPPER.readValue(file.toFile(), Trained.class);
    } catch (IOException e) {
      throw new InputException(
          file + ": is damaged; delete it, and that model is trained again when next needed", e);
    }
  }

  private void write(String name, String json) {
    WholeFile.write(
        created(records).resolve(name + ".json"), (json + "\n").getBytes(StandardCharsets.UTF_8));
  }

  private static Path created(Path folder) {
    try {
      return Files.createDirectories(folder);
    } catch (IOException e) {
      throw new InputException(folder + ": cannot be made; is the archive read-only?", e);
    }
  }
}
