package org.affectstream.core.study;

import java.util.List;
import java.util.Optional;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.RecordingSummary;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.NumberText;
import org.jspecify.annotations.Nullable;

/** Finds the stretch of a recording that each of its markers stands for. */
public final class TrialSpans {
  /** In seconds from the recording's first sample. */
  public record Span(double start, double end) {}

  private final RecordingSummary summary;
  private final ReadContext context;
  private final double rate;
  private final long endSample;
  private double reached = Double.NEGATIVE_INFINITY;

  public TrialSpans(RecordingSummary summary, ReadContext context) {
    this.summary = summary;
    this.context = context;
    this.rate = summary.info().layout().rate();
    this.endSample = summary.endSample();
  }

  /**
   * The span of the marker at that place in the list; empty, with a warning, if it is not within
   * the recording. Markers must be asked for in order.
   *
   * @param from seconds from the marker to the start
   * @param to likewise to the end; null for the marker's own length, or else up to the next marker
   */
  public Optional<Span> of(int marker, double from, @Nullable Double to) {
    double at = summary.annotations().get(marker).sample() / rate;
    double start = at + from;
    double end = to != null ? at + to : ownEnd(marker);
    String place = "the marker at " + NumberText.plain(at, 3) + " s";
    if (start < 0 || end <= start || Math.round(end * rate) > endSample) {
      context.warn(
          "trials left out",
          place,
          "its trial ("
              + NumberText.plain(start, 3)
              + " to "
              + NumberText.plain(end, 3)
              + " s) is empty or not within the recording's "
              + NumberText.plain(summary.seconds(), 3)
              + " s, and is left out");
      return Optional.empty();
    }
    if (start < reached - 0.5 / rate) {
      context.warn(
          "overlapping trials",
          place,
          "its trial overlaps the one before, which flatters scores that hold out trials; change --from or --to");
    }
    reached = Math.max(reached, end);
    return Optional.of(new Span(start, end));
  }

  private double ownEnd(int marker) {
    List<Annotation> markers = summary.annotations();
    Annotation own = markers.get(marker);
    if (own.seconds() > 0) {
      return Math.min(endSample / rate, own.sample() / rate + own.seconds());
    }
    long next =
        markers.subList(marker, markers.size()).stream()
            .mapToLong(Annotation::sample)
            .filter(sample -> sample > own.sample())
            .findFirst()
            .orElse(Long.MAX_VALUE);
    return Math.min(next, endSample) / rate;
  }
}
