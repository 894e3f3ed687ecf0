package org.affectstream.core.study.datasets;

import java.nio.file.Path;
import java.util.List;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.study.StudyEntry;

/**
 * A class of the SEED datasets.
 *
 * @param valence -1, 0 or 1
 */
record Emotion(String label, double valence) {
  static final Emotion NEUTRAL = new Emotion("neutral", 0);
  static final Emotion HAPPY = new Emotion("happy", 1);
  static final Emotion SAD = new Emotion("sad", -1);
  static final Emotion FEAR = new Emotion("fear", -1);
  static final Emotion DISGUST = new Emotion("disgust", -1);
  static final Emotion POSITIVE = new Emotion("positive", 1);
  static final Emotion NEGATIVE = new Emotion("negative", -1);

  /** The classes that a row of the dataset's codes stands for, one digit a trial. */
  static List<Emotion> decode(String digits, List<Emotion> byCode) {
    return digits.chars().mapToObj(digit -> byCode.get(digit - '0')).toList();
  }

  /** A trial of this class. Recordings and their clips are counted from 1. */
  StudyEntry entry(Path file, ReadOptions options, int recording, int clip) {
    return StudyEntry.of(file, options, DatasetFiles.participantOf(file), label)
        .withValence(valence)
        .withTrial(
            "r" + recording + "c" + clip,
            List.of(
                new StudyEntry.Note("recording", Integer.toString(recording)),
                new StudyEntry.Note("clip", Integer.toString(clip))));
  }
}
