package org.affectstream.core.recording.export;

import java.nio.file.Path;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.WholeFile;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.RecordingSummary;

/** Writes recordings as files that other programs read. */
public final class RecordingExport {
  private RecordingExport() {}

  /**
   * Writes the recording with its markers, in the format that the file's extension names. The
   * source is read twice, in constant memory, and the file appears whole or not at all. Whatever
   * the format cannot hold is told as a warning.
   *
   * @return what was written
   */
  public static RecordingSummary write(RecordingSource source, Path file, Feedback feedback) {
    ExportFormat format = ExportFormat.of(file);
    WholeFile.checkWritable(file);
    Survey survey = new Survey(source, feedback);
    if (format == ExportFormat.CSV) {
      writeCsv(source, survey.summary(), file, feedback);
    } else {
      writeEdf(source, new EdfWriter(survey, format == ExportFormat.EDF ? 2 : 3), file, feedback);
    }
    return survey.summary();
  }

  static void writeEdf(RecordingSource source, EdfWriter writer, Path file, Feedback feedback) {
    try (Recording recording = source.open(Feedback.NONE)) {
      WholeFile.write(file, out -> writer.write(recording, out));
    }
    writer.losses().forEach(loss -> feedback.warn(file + ": " + loss));
  }

  private static void writeCsv(
      RecordingSource source, RecordingSummary summary, Path file, Feedback feedback) {
    try (Recording recording = source.open(Feedback.NONE)) {
      WholeFile.write(
          file,
          out -> {
            int moved = CsvWriter.write(recording, summary, out);
            if (moved > 0) {
              feedback.warn(
                  file
                      + ": "
                      + moved
                      + " markers fall in a gap or after the end, and stand on the next or the last row");
            }
          });
    }
    if (summary.annotations().stream().anyMatch(marker -> marker.seconds() > 0)) {
      feedback.warn(
          file + ": a table shows where markers start, but not how long they last; BDF keeps that");
    }
  }
}
