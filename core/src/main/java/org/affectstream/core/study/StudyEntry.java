package org.affectstream.core.study;

import java.nio.file.Path;
import java.util.List;
import org.affectstream.core.recording.ReadOptions;
import org.jspecify.annotations.Nullable;

/**
 * A row that is to be written to a study table.
 *
 * @param options how its file is to be read
 * @param trial empty if the row is a trial of its own
 * @param start seconds
 * @param end seconds; infinite for the recording's end
 * @param notes the cells of further columns
 */
public record StudyEntry(
    Path file,
    ReadOptions options,
    String participant,
    String label,
    @Nullable Double valence,
    String trial,
    double start,
    double end,
    List<Note> notes) {

  /** A cell in a column that is not one of the study's own, such as a rating. */
  public record Note(String column, String text) {}

  public StudyEntry {
    notes = List.copyOf(notes);
  }

  /** A whole recording as one trial. */
  public static StudyEntry of(Path file, ReadOptions options, String participant, String label) {
    return new StudyEntry(
        file, options, participant, label, null, "", 0, Double.POSITIVE_INFINITY, List.of());
  }

  public StudyEntry during(double newStart, double newEnd) {
    return new StudyEntry(
        file, options, participant, label, valence, trial, newStart, newEnd, notes);
  }

  public StudyEntry withValence(@Nullable Double newValence) {
    return new StudyEntry(file, options, participant, label, newValence, trial, start, end, notes);
  }

  public StudyEntry withTrial(String id, List<Note> newNotes) {
    return new StudyEntry(file, options, participant, label, valence, id, start, end, newNotes);
  }

  String note(String column) {
    return notes.stream()
        .filter(note -> note.column().equals(column))
        .map(Note::text)
        .findFirst()
        .orElse("");
  }
}
