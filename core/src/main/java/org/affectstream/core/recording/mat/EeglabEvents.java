package org.affectstream.core.recording.mat;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.reading.ReadContext;
import org.jspecify.annotations.Nullable;
import us.hebi.matlab.mat.types.Array;

/**
 * The events of an EEGLAB dataset, and where its signal is not continuous.
 *
 * @param annotations at the indexes of stored samples
 * @param breaks how many samples are missing before a stored sample
 */
record EeglabEvents(List<Annotation> annotations, Map<Long, Long> breaks) {
  /** Where signal was cut out or datasets were joined; the second is for numeric types. */
  private static final Set<String> BOUNDARIES = Set.of("boundary", "-99");

  /** Latencies and durations are in samples, and none is this large. */
  private static final double LONGEST = 0x1p40;

  static EeglabEvents of(
      @Nullable Array list, double epochs, double epochSamples, double rate, ReadContext context) {
    List<Annotation> annotations = new ArrayList<>();
    Map<Long, Long> breaks = new TreeMap<>();
    for (int e = 0; e < MatValues.count(list); e++) {
      double latency = MatValues.number(MatValues.field(list, "latency", e));
      if (!(latency > -rate && latency < LONGEST)) {
        context.warn(
            "damaged events",
            "event " + (e + 1),
            "has no latency within the recording, and is left out");
        continue;
      }
      long sample = Math.max(0, Math.round(latency - 1));
      double duration = MatValues.number(MatValues.field(list, "duration", e));
      double length = duration > 1 && duration < LONGEST ? duration : 0;
      String type = MatValues.text(MatValues.field(list, "type", e));
      boolean boundary = BOUNDARIES.contains(type.toLowerCase(Locale.ROOT));
      context.annotate(
          annotations,
          new Annotation(sample, boundary ? 0 : length / rate, type.isEmpty() ? "event" : type));
      // A boundary's duration is what was cut out there.
      if (boundary && sample > 0 && !(epochs > 1)) {
        breaks.merge(sample, Math.max(1, Math.round(length)), Math::max);
      }
    }
    if (epochs > ReadContext.ANNOTATIONS) {
      throw context.refusal("has more epochs than the limit of " + ReadContext.ANNOTATIONS);
    }
    for (long epoch = 1; epoch < epochs && epochSamples >= 1 && epochSamples < LONGEST; epoch++) {
      breaks.put(epoch * (long) epochSamples, 1L);
    }
    if (context.options().ignoreClock()) {
      breaks.clear();
    } else if (!breaks.isEmpty()) {
      context.warn(
          (epochs > 1
                  ? "has " + (long) epochs + " epochs, with a gap of one sample between them"
                  : "has a gap at each of its " + breaks.size() + " boundary events")
              + ", so later times are not those that EEGLAB shows; --ignore-clock reads the samples as consecutive");
    }
    return new EeglabEvents(annotations, breaks);
  }
}
