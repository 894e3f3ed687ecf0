package org.affectstream.core.recording.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.base.WholeFile;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.RecordingSummary;
import org.affectstream.core.recording.text.Cells;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.signal.Layout;

/** Writes recordings into a BIDS-EEG folder, each as BDF+ with its tables and description. */
public final class BidsExport {
  private static final String DESCRIPTION = "dataset_description.json";
  private static final String TASK = "affect";
  private static final int LONGEST_LABEL = 48;

  private BidsExport() {}

  /**
   * Adds one session to the folder, which is made if need be, and must be empty or BIDS already.
   *
   * @return the session's signal file
   */
  public static Path add(
      Path folder, String participant, String session, RecordingSource source, Feedback feedback) {
    try {
      checkFolder(folder);
      Survey survey = new Survey(source, feedback);
      EdfWriter writer = new EdfWriter(survey, 3);
      String subject = "sub-" + label(participant);
      String sitting = "ses-" + label(session);
      Path eeg = Files.createDirectories(folder.resolve(subject).resolve(sitting).resolve("eeg"));
      String stem = subject + "_" + sitting + "_task-" + TASK;
      describeDataset(folder);
      Path signal = eeg.resolve(stem + "_eeg.bdf");
      RecordingExport.writeEdf(source, writer, signal, feedback);
      writeJson(eeg.resolve(stem + "_eeg.json"), sidecar(survey.summary(), writer.plan()));
      writeTable(
          eeg.resolve(stem + "_channels.tsv"),
          "name\ttype\tunits",
          channels(survey.layout(), writer.scales()));
      if (!survey.summary().annotations().isEmpty()) {
        writeTable(
            eeg.resolve(stem + "_events.tsv"),
            "onset\tduration\tsample\ttrial_type",
            events(survey.summary()));
      }
      listParticipant(folder.resolve("participants.tsv"), subject);
      return signal;
    } catch (IOException e) {
      throw new InputException(folder + ": cannot be written: " + e.getMessage(), e);
    }
  }

  private static void checkFolder(Path folder) throws IOException {
    if (!Files.exists(folder) || Files.exists(folder.resolve(DESCRIPTION))) {
      return;
    }
    if (!Files.isDirectory(folder)) {
      throw new InputException(folder + ": is a file; BIDS needs a folder");
    }
    try (Stream<Path> entries = Files.list(folder)) {
      if (entries.findAny().isPresent()) {
        throw new InputException(folder + ": is neither empty nor a BIDS folder");
      }
    }
  }

  /** BIDS allows only letters and digits. An id with more gets a checksum, to stay distinct. */
  static String label(String id) {
    String plain = id.replaceAll("[^A-Za-z0-9]", "");
    if (plain.equals(id) && !id.isEmpty() && id.length() <= LONGEST_LABEL) {
      return id;
    }
    CRC32 checksum = new CRC32();
    checksum.update(id.getBytes(StandardCharsets.UTF_8));
    return plain.substring(0, Math.min(plain.length(), LONGEST_LABEL))
        + String.format(Locale.ROOT, "x%08x", checksum.getValue());
  }

  private static void describeDataset(Path folder) {
    if (Files.exists(folder.resolve(DESCRIPTION))) {
      return;
    }
    ObjectNode description =
        Json.MAPPER
            .createObjectNode()
            .put("Name", "EEG sessions exported by affectstream")
            .put("BIDSVersion", "1.9.0")
            .put("DatasetType", "raw");
    description.putArray("GeneratedBy").addObject().put("Name", "affectstream");
    writeJson(folder.resolve(DESCRIPTION), description);
    ObjectNode columns = Json.MAPPER.createObjectNode();
    columns.putObject("sample").put("Description", "The index of the event's sample, from 0.");
    columns.putObject("trial_type").put("Description", "The marker's text.");
    writeJson(folder.resolve("task-" + TASK + "_events.json"), columns);
    String readme =
        """
        EEG sessions exported by affectstream, unfiltered, with their markers as events.
        A session whose signal was simulated says so in the TaskDescription of its _eeg.json.
        Before sharing, describe the task, the reference and the hardware, and add authors and a licence.
        """;
    WholeFile.write(folder.resolve("README"), readme.getBytes(StandardCharsets.UTF_8));
  }

  private static ObjectNode sidecar(RecordingSummary summary, EdfPlan plan) {
    Layout layout = summary.info().layout();
    return Json.MAPPER
        .createObjectNode()
        .put("TaskName", TASK)
        .put(
            "TaskDescription",
            summary.info().simulated() ? "Simulated signal: no person was recorded." : "n/a")
        .put("EEGReference", "n/a")
        .put("SamplingFrequency", layout.rate())
        .put("PowerLineFrequency", (int) layout.mains())
        .put("SoftwareFilters", "n/a")
        .put("EEGChannelCount", layout.channels().size())
        .put("RecordingDuration", plan.records() * plan.samples() / layout.rate())
        .put("RecordingType", summary.gaps().isEmpty() ? "continuous" : "discontinuous");
  }

  private static List<String> channels(Layout layout, List<EdfScale> scales) {
    List<String> labels = EdfHeaderText.labels(layout);
    return IntStream.range(0, labels.size())
        .mapToObj(c -> cell(labels.get(c)) + "\tEEG\t" + scales.get(c).unit())
        .toList();
  }

  private static List<String> events(RecordingSummary summary) {
    double rate = summary.info().layout().rate();
    return summary.annotations().stream()
        .map(
            marker ->
                String.join(
                    "\t",
                    NumberText.plain(marker.sample() / rate, 7),
                    NumberText.plain(marker.seconds(), 7),
                    Long.toString(marker.sample()),
                    cell(marker.text())))
        .toList();
  }

  private static String cell(String text) {
    String plain = text.replaceAll("\\p{Cc}", " ").replace('"', '\'').strip();
    return plain.isEmpty() ? "n/a" : Cells.guard(plain);
  }

  /** Keeps the rows and columns that the user has added. */
  private static void listParticipant(Path table, String subject) throws IOException {
    List<String> lines =
        new ArrayList<>(Files.exists(table) ? Files.readAllLines(table) : List.of());
    String header = lines.isEmpty() ? "participant_id" : lines.remove(0);
    if (lines.stream().noneMatch(line -> line.split("\t", -1)[0].equals(subject))) {
      lines.add(subject + "\tn/a".repeat(header.split("\t", -1).length - 1));
      writeTable(table, header, lines);
    }
  }

  private static void writeTable(Path file, String header, List<String> rows) {
    WholeFile.write(
        file, (header + "\n" + String.join("\n", rows) + "\n").getBytes(StandardCharsets.UTF_8));
  }

  private static void writeJson(Path file, ObjectNode content) {
    WholeFile.write(file, (content.toPrettyString() + "\n").getBytes(StandardCharsets.UTF_8));
  }
}
