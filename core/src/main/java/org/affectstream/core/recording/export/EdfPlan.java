package org.affectstream.core.recording.export;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.Gap;
import org.affectstream.core.recording.RecordingSummary;
import org.affectstream.core.recording.edf.EdfFormat;
import org.affectstream.core.recording.text.NumberText;

/** How a recording is cut into EDF records, and which annotations go in each. */
final class EdfPlan {
  // Records lie on a grid from the first sample. Where the recording has no samples, in a gap or
  // after its end, a record is padded, and an annotation says so in the way that MNE understands.
  // That keeps every sample and marker at its true time even in readers that ignore EDF+D. Only
  // when the padding would be huge are the records that are all gap left out, which makes it EDF+D.

  private static final double MOST_PADDING_SECONDS = 3600;
  private static final int LONGEST_TEXT = 2000;
  private static final int LONGEST_RECORD_SECONDS = 100;
  private static final long MOST_RECORDS = 99_999_999;

  private final double rate;
  private final int samples;
  private final BigDecimal seconds;
  private final BigDecimal origin;
  private final boolean discontinuous;

  /** The runs of records that are written: from a first record to the one after the last. */
  private final NavigableMap<Long, Long> runs = new TreeMap<>();

  private final Map<Long, StringBuilder> annotations = new HashMap<>();

  /** The origin is the fraction of a second by which the first sample follows the header's time. */
  EdfPlan(RecordingSummary summary, BigDecimal origin) {
    long end = summary.endSample();
    this.rate = summary.info().layout().rate();
    this.samples = samplesPerRecord(rate, end);
    this.seconds = secondsOf(samples, rate);
    this.origin = origin;
    this.discontinuous = end - summary.samples() > MOST_PADDING_SECONDS * rate;
    long first = 0;
    for (Gap gap : summary.gaps()) {
      long firstEmpty = recordsFor(gap.sample());
      if (discontinuous && firstEmpty < gap.end() / samples) {
        runs.put(first, firstEmpty);
        first = gap.end() / samples;
      }
    }
    runs.put(first, recordsFor(end));
    if (records() > MOST_RECORDS) {
      throw new InputException("the recording is too long for one EDF or BDF file");
    }
    summary.gaps().forEach(gap -> markPadding(gap.sample(), gap.end()));
    markPadding(end, recordsFor(end) * samples);
    summary
        .annotations()
        .forEach(marker -> annotate(marker.sample(), marker.seconds(), marker.text()));
  }

  /** Up to a second, and dividing the length if it can, so that nothing is added at the end. */
  private static int samplesPerRecord(double rate, long length) {
    for (int count = (int) rate; count >= Math.max(1, rate / 16); count--) {
      if (length % count == 0 && error(count, rate) == 0) {
        return count;
      }
    }
    int best = (int) Math.round(rate);
    for (int count = best;
        count <= LONGEST_RECORD_SECONDS * rate && error(best, rate) > 0;
        count++) {
      best = error(count, rate) < error(best, rate) ? count : best;
    }
    return best;
  }

  /** How far off the rate is when the record's length is written in the header. */
  private static double error(int count, double rate) {
    double error = Math.abs(count / secondsOf(count, rate).doubleValue() / rate - 1);
    return error < 1e-11 ? 0 : error;
  }

  private static BigDecimal secondsOf(int count, double rate) {
    double exact = count / rate;
    return BigDecimal.valueOf(exact)
        .setScale(exact < 10 ? 6 : 4, RoundingMode.HALF_EVEN)
        .stripTrailingZeros();
  }

  private long recordsFor(long length) {
    return (length + samples - 1) / samples;
  }

  private void markPadding(long from, long to) {
    long firstRun = Objects.requireNonNull(runs.floorKey(from / samples));
    for (var run : runs.subMap(firstRun, true, to / samples, true).entrySet()) {
      long start = Math.max(from, run.getKey() * samples);
      long end = Math.min(to, run.getValue() * samples);
      if (start < end) {
        annotate(start, (end - start) / rate, EdfFormat.PADDING);
      }
    }
  }

  private void annotate(long sample, double duration, String text) {
    var run = Objects.requireNonNull(runs.floorEntry(Math.max(0, sample) / samples));
    long record = Math.min(Math.max(0, sample) / samples, run.getValue() - 1);
    String plain =
        text.substring(0, Math.min(text.length(), LONGEST_TEXT)).replaceAll("\\p{Cc}", " ");
    annotations
        .computeIfAbsent(record, key -> new StringBuilder())
        .append(onset(origin.add(new BigDecimal(NumberText.plain(sample / rate(), 7)))))
        .append(duration > 0 ? "\u0015" + NumberText.plain(duration, 7) : "")
        .append('\u0014')
        .append(plain)
        .append("\u0014\0");
  }

  private static String onset(BigDecimal time) {
    return (time.signum() < 0 ? "" : "+") + time.stripTrailingZeros().toPlainString();
  }

  /** A record's start time and annotations. */
  byte[] annotationsOf(long record) {
    String start =
        onset(origin.add(seconds.multiply(BigDecimal.valueOf(record)))) + "\u0014\u0014\0";
    return (start + annotations.getOrDefault(record, new StringBuilder()))
        .getBytes(StandardCharsets.UTF_8);
  }

  /** Enough for any record's. */
  int annotationBytes() {
    int start =
        16 + Long.toString((long) (runs.lastEntry().getValue() * seconds.doubleValue())).length();
    return start
        + annotations.values().stream()
            .mapToInt(text -> text.toString().getBytes(StandardCharsets.UTF_8).length)
            .max()
            .orElse(0);
  }

  /** The next record that is written after this one; the same plus one after the last. */
  long after(long record) {
    boolean endsRun = record + 1 == Objects.requireNonNull(runs.floorEntry(record)).getValue();
    return endsRun ? Objects.requireNonNullElse(runs.higherKey(record), record + 1) : record + 1;
  }

  long records() {
    return runs.entrySet().stream().mapToLong(run -> run.getValue() - run.getKey()).sum();
  }

  int samples() {
    return samples;
  }

  BigDecimal seconds() {
    return seconds;
  }

  /** As a reader will compute it. */
  double rate() {
    return samples / seconds.doubleValue();
  }

  boolean discontinuous() {
    return discontinuous;
  }
}
