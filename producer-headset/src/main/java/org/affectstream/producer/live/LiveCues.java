package org.affectstream.producer.live;

import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.TreeMap;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.study.MarkerStudy;
import org.affectstream.core.study.Trial;
import org.affectstream.producer.send.Cue;
import org.affectstream.producer.send.OpenSession;
import org.affectstream.producer.send.Outlet;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.jspecify.annotations.Nullable;

/**
 * Places markers that come with a time on one headset's samples, and makes trials of them. A marker
 * waits until the signal has reached its time. All times are microseconds since 1970.
 */
final class LiveCues {
  /** Enough chunks for a minute, which is longer than a marker may be delayed. */
  private static final int CHUNKS_KEPT = 1024;

  private static final int MOST_WAITING = 10_000;

  /** A marker this long before a session's first sample still counts as at its start. */
  private static final double EARLY_SECONDS = 0.1;

  private record Mark(long time, long number, String text) {}

  private final String headset;
  private final MarkerStudy trials;
  private final Outlet outlet;
  private final PriorityQueue<Mark> waiting =
      new PriorityQueue<>(Comparator.comparingLong(Mark::time).thenComparingLong(Mark::number));

  /** From the time of each recent chunk to its first sample. */
  private final NavigableMap<Long, Long> chunks = new TreeMap<>();

  private @Nullable OpenSession session;
  private long origin;
  private long endTime;
  private long received;

  /** A trial that lasts until the next marker, and the sample of its own marker. */
  private @Nullable Cue unfinished;

  private long unfinishedMarker;

  LiveCues(String headset, MarkerStudy trials, Outlet outlet) {
    this.headset = headset;
    this.trials = trials;
    this.outlet = outlet;
  }

  void add(long time, String text) {
    waiting.add(new Mark(time, ++received, text));
    if (waiting.size() > MOST_WAITING) {
      sendByTime(waiting.remove());
    }
    placeReached();
  }

  void sent(OpenSession current, SampleBlock chunk) {
    if (session == null) {
      session = current;
      origin = chunk.firstSample();
    }
    chunks.tailMap(chunk.time()).clear(); // The computer's clock may have gone back.
    chunks.put(chunk.time(), chunk.firstSample());
    if (chunks.size() > CHUNKS_KEPT) {
      chunks.pollFirstEntry();
    }
    endTime = chunk.time() + current.info().layout().micros(chunk.length());
    placeReached();
  }

  void sessionEnds() {
    if (session != null) {
      finishTrial(session, session.endSample());
    }
    session = null;
    chunks.clear();
  }

  /** The signal has ended, and will not reach those that still wait. */
  void sendUnplaced() {
    while (!waiting.isEmpty()) {
      sendByTime(waiting.remove());
    }
  }

  private void placeReached() {
    while (session != null && !waiting.isEmpty() && waiting.element().time() < endTime) {
      place(waiting.remove(), session);
    }
  }

  private void place(Mark mark, OpenSession open) {
    Layout layout = open.info().layout();
    Map.Entry<Long, Long> chunk =
        Objects.requireNonNullElse(chunks.floorEntry(mark.time()), chunks.firstEntry());
    long sample = chunk.getValue() + layout.samples((mark.time() - chunk.getKey()) / 1e6);
    if (sample > unfinishedMarker) {
      finishTrial(open, sample);
    }
    if (sample >= origin - layout.samples(EARLY_SECONDS)) {
      open.mark(new Cue(sample, sample, mark.text(), null, null));
    } else {
      sendByTime(mark);
    }
    trials.labelOf(mark.text()).ifPresent(label -> startTrial(open, sample, label, mark.number()));
  }

  private void startTrial(OpenSession open, long sample, String label, long number) {
    Layout layout = open.info().layout();
    Double to = trials.to();
    unfinishedMarker = sample;
    unfinished =
        new Cue(
            sample + layout.samples(trials.from()),
            Long.MAX_VALUE,
            label.equalsIgnoreCase(Trial.BASELINE) ? Trial.BASELINE : label,
            "marker-" + number,
            trials.valences().get(label));
    if (to != null) {
      finishTrial(open, sample + layout.samples(to));
    }
  }

  private void finishTrial(OpenSession open, long end) {
    if (unfinished != null && end > Math.max(origin, unfinished.from())) {
      open.mark(unfinished.endingBy(end));
    }
    unfinished = null;
  }

  /** For a marker that lies in no session of this run. The archive places it by its time. */
  private void sendByTime(Mark mark) {
    outlet.send(
        Marker.newBuilder()
            .setHeadset(headset)
            .setKind(MarkerKind.STIMULUS)
            .setTime(Times.instant(mark.time()))
            .setText(mark.text())
            .build());
  }
}
