package org.affectstream.producer.send;

import org.affectstream.core.recording.Annotation;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.study.Trial;
import org.jspecify.annotations.Nullable;

/**
 * A trial or an annotation, placed on its source's samples.
 *
 * @param to the index just after its last sample; equal to {@code from} for an instant
 * @param text a trial's label, or an annotation's words
 * @param trial the trial's id; null for an annotation
 */
public record Cue(
    long from, long to, String text, @Nullable String trial, @Nullable Double valence) {
  public static Cue of(Annotation annotation, Layout layout) {
    long from = annotation.sample();
    return new Cue(
        from, from + layout.samples(annotation.seconds()), annotation.text(), null, null);
  }

  public boolean isTrial() {
    return trial != null;
  }

  public boolean isBaseline() {
    return isTrial() && text.equals(Trial.BASELINE);
  }

  public Cue endingBy(long sample) {
    return new Cue(from, Math.min(to, sample), text, trial, valence);
  }
}
