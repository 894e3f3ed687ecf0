package org.affectstream.core.recording.export;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.RecordingSource;
import org.jspecify.annotations.Nullable;

/**
 * One session that is to be written as BIDS.
 *
 * @param source its markers become the events
 * @param trials says more of those markers that are trials
 * @param results what models made of it
 */
public record BidsSession(
    String participant,
    String session,
    RecordingSource source,
    List<MarkedAs> trials,
    List<Results> results) {
  /**
   * A marker that is a trial or a baseline.
   *
   * @param trainable false if it overlaps another trial, or has no label
   * @param ratings by what was rated, from -1 to 1
   */
  public record MarkedAs(
      Annotation marker,
      boolean trainable,
      @Nullable Double valence,
      Map<String, Double> ratings) {}

  /**
   * A table with a row for each window. Its rows are asked for twice, and not kept.
   *
   * @param name letters only, such as "emotion"
   * @param rows gives each row's cells by column, starting with onset and duration
   */
  public record Results(String name, Consumer<Consumer<Map<String, String>>> rows) {}
}
