package org.affectstream.runtime.session;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Which of a session's samples have been taken.
 *
 * @param end the index at which the session goes on
 * @param gaps what is missing before the end, oldest first. The oldest are merged when there are
 *     too many, so a late chunk is never mistaken for a repeat
 * @param strays what was taken beyond the end, before the session came back from there
 */
public record Coverage(long end, List<Span> gaps, List<Span> strays) {
  static final Coverage NONE = upTo(0);

  private static final int MOST_SPANS = 16;

  /** The samples from one index up to, and without, another. */
  public record Span(long from, long to) {
    long length() {
      return to - from;
    }

    boolean overlaps(long otherFrom, long otherTo) {
      return otherFrom < to && from < otherTo;
    }
  }

  static Coverage upTo(long end) {
    return new Coverage(end, List.of(), List.of());
  }

  /** How many samples before the end have been taken, at least. */
  public long count() {
    return gaps.isEmpty() ? end : end - gaps.stream().mapToLong(Span::length).sum();
  }

  /** With these samples, which start at or after the end. */
  Coverage plus(long from, long to) {
    return new Coverage(to, from > end ? with(gaps, new Span(end, from)) : gaps, strays);
  }

  /** As before the newest gap, with what came after that gap as a stray. */
  Coverage beforeNewestGap() {
    Span gap = newestGap();
    return new Coverage(
        gap.from(),
        List.copyOf(gaps.subList(0, gaps.size() - 1)),
        with(strays, new Span(gap.to(), end)));
  }

  /** An empty span if there is no gap. */
  Span newestGap() {
    return gaps.isEmpty() ? new Span(0, 0) : gaps.get(gaps.size() - 1);
  }

  boolean lacksAnyOf(long from, long to) {
    return gaps.stream().anyMatch(gap -> gap.overlaps(from, to));
  }

  /** A neighbour counts too: next to a stray, it would look like one unbroken signal. */
  boolean meetsStray(long from, long to) {
    return !strays.isEmpty() && strays.stream().anyMatch(span -> span.overlaps(from - 1, to + 1));
  }

  int byteCount() {
    return Long.BYTES + 2 + 2 * Long.BYTES * (gaps.size() + strays.size());
  }

  void writeTo(ByteBuffer out) {
    out.putLong(end);
    for (List<Span> spans : List.of(gaps, strays)) {
      out.put((byte) spans.size());
      spans.forEach(span -> out.putLong(span.from()).putLong(span.to()));
    }
  }

  static Coverage readFrom(ByteBuffer in) {
    return new Coverage(in.getLong(), readSpans(in), readSpans(in));
  }

  private static List<Span> readSpans(ByteBuffer in) {
    List<Span> spans = new ArrayList<>();
    for (int left = in.get(); left > 0; left--) {
      spans.add(new Span(in.getLong(), in.getLong()));
    }
    return List.copyOf(spans);
  }

  private static List<Span> with(List<Span> spans, Span next) {
    List<Span> all = new ArrayList<>(spans);
    all.add(next);
    if (all.size() > MOST_SPANS) {
      Span oldest = all.remove(0);
      Span second = all.get(0);
      all.set(
          0, new Span(Math.min(oldest.from(), second.from()), Math.max(oldest.to(), second.to())));
    }
    return List.copyOf(all);
  }
}
