package org.affectstream.core.study.datasets;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.study.StudyEntry;

/**
 * A person's own ratings of one trial, as DEAP and DREAMER have them.
 *
 * @param values valence, arousal, dominance and perhaps liking
 * @param middle of the scale, which starts at 1; a rating above it is high, and one at it is low
 */
record Ratings(List<Double> values, int middle) {
  private static final List<String> SCALES = List.of("valence", "arousal", "dominance", "liking");

  /** Refuses what is no rating, and warns of what is off the scale. */
  Ratings checked(Path file, String trial, Feedback feedback) {
    if (values.stream().anyMatch(value -> !Double.isFinite(value))) {
      throw new InputException(
          file + ": " + trial + " has the ratings " + values + ", which are not all numbers");
    }
    if (values.stream().anyMatch(value -> value < 1 || value > 2 * middle - 1)) {
      feedback.warn(
          file
              + ": has ratings outside the scale of 1 to "
              + (2 * middle - 1)
              + ", so it may be an altered copy");
    }
    return this;
  }

  /**
   * Labelled by valence. The other scales are columns of high and low, and all keep their numbers.
   */
  StudyEntry entry(Path file, ReadOptions options, String participant, int clip) {
    List<StudyEntry.Note> notes = new ArrayList<>();
    for (int s = 1; s < values.size(); s++) {
      notes.add(new StudyEntry.Note(SCALES.get(s), values.get(s) > middle ? "high" : "low"));
    }
    for (int s = 0; s < values.size(); s++) {
      notes.add(new StudyEntry.Note(SCALES.get(s) + "_rating", NumberText.plain(values.get(s), 4)));
    }
    Emotion emotion = values.get(0) > middle ? Emotion.POSITIVE : Emotion.NEGATIVE;
    return StudyEntry.of(file, options, participant, emotion.label())
        .withValence(emotion.valence())
        .withTrial("c" + clip, notes);
  }
}
