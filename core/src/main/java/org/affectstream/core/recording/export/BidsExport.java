package org.affectstream.core.recording.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingSummary;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.signal.Layout;

/**
 * Writes sessions into a BIDS-EEG folder, each as BDF+ with its tables and description.
 *
 * @param folder it is made if need be, and must be empty or BIDS already
 * @param task what the people did; its letters and digits go into the files' names
 * @param reference the electrode that the signal was measured against; empty if it is not known
 */
public record BidsExport(Path folder, String task, String reference) {
  public static final String DEFAULT_TASK = "affect";

  private static final int LONGEST_TASK = 48;

  public BidsExport {
    if (labelOf(task).isEmpty() || labelOf(task).length() > LONGEST_TASK) {
      throw new InputException(
          "the task must have 1 to "
              + LONGEST_TASK
              + " letters from A to Z or digits, got "
              + InputFiles.quote(task));
    }
  }

  private static String labelOf(String task) {
    return task.replaceAll("[^A-Za-z0-9]", "");
  }

  /** Adds one session, or writes it anew, and returns its signal file. */
  public Path add(BidsSession session, Feedback feedback) {
    try {
      BidsFolder dataset = new BidsFolder(folder);
      ChannelHealth health;
      try (Recording recording = session.source().open(Feedback.NONE)) {
        health = new ChannelHealth(recording.info().layout());
      }
      Survey survey = new Survey(session.source(), feedback, health::add);
      EdfWriter writer = new EdfWriter(survey, 3);
      Path sitting = dataset.enter(session.participant(), session.session());
      Path eeg = Files.createDirectories(folder.resolve(sitting).resolve("eeg"));
      String stem = sitting.getName(0) + "_" + sitting.getName(1) + "_task-" + labelOf(task);
      Path signal = eeg.resolve(stem + "_eeg.bdf");
      checkOneTask(eeg, signal);
      RecordingExport.writeEdf(session.source(), writer, signal, feedback);
      BidsText.writeJson(eeg.resolve(stem + "_eeg.json"), sidecar(survey.summary(), writer.plan()));
      writeChannels(eeg.resolve(stem + "_channels.tsv"), survey.layout(), writer.scales(), health);
      if (!survey.summary().annotations().isEmpty()) {
        BidsEventsWriter events = new BidsEventsWriter(survey.summary(), session.trials());
        BidsText.writeColumns(
            folder.resolve("task-" + labelOf(task) + "_events.json"), events.descriptions());
        events.write(eeg.resolve(stem + "_events.tsv"));
      }
      for (BidsSession.Results results : session.results()) {
        writeResults(dataset, sitting, stem, results);
      }
      return signal;
    } catch (IOException e) {
      throw new InputException(folder + ": cannot be written: " + e.getMessage(), e);
    }
  }

  /** The same signal under two tasks would count twice in any study of the dataset. */
  private static void checkOneTask(Path eeg, Path signal) throws IOException {
    try (DirectoryStream<Path> signals = Files.newDirectoryStream(eeg, "*_eeg.bdf")) {
      for (Path other : signals) {
        if (!other.equals(signal)) {
          throw new InputException(
              other
                  + ": has this session under another task; give that --task, choose other sessions, or remove its folder");
        }
      }
    }
  }

  private ObjectNode sidecar(RecordingSummary summary, EdfPlan plan) {
    Layout layout = summary.info().layout();
    return Json.MAPPER
        .createObjectNode()
        .put("TaskName", task)
        .put(
            "TaskDescription",
            summary.info().simulated() ? "Simulated signal: no person was recorded." : "n/a")
        .put("EEGReference", reference.isBlank() ? "n/a" : reference)
        .put("SamplingFrequency", layout.rate())
        .put("PowerLineFrequency", (int) layout.mains())
        .put("SoftwareFilters", "n/a")
        .put("EEGChannelCount", layout.channels().size())
        .put("RecordingDuration", plan.records() * plan.samples() / layout.rate())
        .put("RecordingType", summary.gaps().isEmpty() ? "continuous" : "discontinuous");
  }

  private static void writeChannels(
      Path file, Layout layout, List<EdfScale> scales, ChannelHealth health) {
    List<String> labels = EdfHeaderText.labels(layout);
    BidsText.writeTable(
        file,
        List.of("name", "type", "units", "status", "status_description"),
        rows ->
            IntStream.range(0, labels.size())
                .forEach(
                    c ->
                        rows.accept(
                            List.of(
                                labels.get(c),
                                "EEG",
                                scales.get(c).unit().toString(),
                                health.status(c),
                                health.description(c)))));
  }

  private static void writeResults(
      BidsFolder dataset, Path sitting, String stem, BidsSession.Results results)
      throws IOException {
    Set<String> found = new LinkedHashSet<>();
    results.rows().accept(cells -> found.addAll(cells.keySet()));
    if (found.isEmpty()) {
      return;
    }
    List<String> columns = List.copyOf(found);
    Path eeg = Files.createDirectories(dataset.derivatives().resolve(sitting).resolve("eeg"));
    String name = stem + "_desc-" + results.name() + "_events";
    BidsText.writeTable(
        eeg.resolve(name + ".tsv"),
        columns,
        rows ->
            results
                .rows()
                .accept(
                    cells ->
                        rows.accept(
                            columns.stream()
                                .map(column -> cells.getOrDefault(column, ""))
                                .toList())));
    BidsText.writeColumns(
        eeg.resolve(name + ".json"),
        columns.stream()
            .skip(2)
            .collect(
                Collectors.toMap(
                    column -> column,
                    column ->
                        "The window's "
                            + column
                            + ", as in affectstream's "
                            + results.name()
                            + " events.")));
  }
}
