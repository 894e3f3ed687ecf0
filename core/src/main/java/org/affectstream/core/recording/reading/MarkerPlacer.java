package org.affectstream.core.recording.reading;

import java.util.Comparator;
import java.util.List;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.text.NumberText;

/**
 * Puts timed markers on the samples whose stamps are nearest. As it goes by the stamps and not by
 * the nominal rate, a device that runs fast or slow does not move its markers.
 */
final class MarkerPlacer {
  private static final double EARLIEST_SECONDS = 1;
  private static final double LATEST_SECONDS = 60;

  private final ReadContext context;
  private final List<TimedMarker> markers;
  private final List<Annotation> annotations;
  private final double rate;
  private int next;
  private int outside;
  private double firstTime = Double.NaN;
  private double lastTime = Double.NaN;
  private long lastIndex;

  /** The markers that are placed are added to the annotations. */
  MarkerPlacer(
      ReadContext context, List<TimedMarker> markers, double rate, List<Annotation> annotations) {
    this.context = context;
    this.markers = markers.stream().sorted(Comparator.comparingDouble(TimedMarker::time)).toList();
    this.rate = rate;
    this.annotations = annotations;
  }

  /** Places the markers up to this sample. */
  void reach(long index, double time) {
    for (; next < markers.size() && markers.get(next).time() <= time; next++) {
      TimedMarker marker = markers.get(next);
      if (index == 0 && time - marker.time() >= EARLIEST_SECONDS) {
        outside++;
      } else {
        double share = index == 0 ? 0 : (marker.time() - lastTime) / (time - lastTime);
        place(marker, lastIndex + Math.round(Math.max(0, share) * (index - lastIndex)));
      }
    }
    firstTime = index == 0 ? time : firstTime;
    lastTime = time;
    lastIndex = index;
  }

  /** Places those just after the end, beyond the last sample, and tells of the rest. */
  void finish() {
    for (; next < markers.size(); next++) {
      double after = markers.get(next).time() - lastTime;
      if (after < LATEST_SECONDS) {
        place(markers.get(next), lastIndex + Math.round(after * rate));
      } else {
        outside++;
      }
    }
    if (outside > 0) {
      context.warn(
          outside
              + " of "
              + markers.size()
              + " markers lie outside the EEG and are left out: the markers run from "
              + range(markers.get(0).time(), markers.get(markers.size() - 1).time())
              + ", the EEG from "
              + range(firstTime, lastTime)
              + (outside == markers.size() ? "; they seem to be on different clocks" : ""));
      outside = 0;
    }
  }

  private void place(TimedMarker marker, long sample) {
    context.annotate(annotations, new Annotation(sample, 0, marker.text()));
  }

  private static String range(double from, double to) {
    return NumberText.plain(from, 3) + " to " + NumberText.plain(to, 3) + " s";
  }
}
