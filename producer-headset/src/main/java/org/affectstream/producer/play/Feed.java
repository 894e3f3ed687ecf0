package org.affectstream.producer.play;

import java.util.Objects;
import java.util.function.Function;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.signal.BaselineSearch;
import org.affectstream.core.signal.Chunker;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.producer.send.OpenSession;
import org.affectstream.producer.send.Outlet;
import org.jspecify.annotations.Nullable;

/** One played headset: its current session, and when its next chunk is due. */
final class Feed {
  /** A longer gap in a recording is not waited out. */
  private static final double LONGEST_PAUSE_SECONDS = 2;

  private final Playable source;
  private final Outlet outlet;
  private final Function<Layout, Chunker> chunkers;
  private TakeReader reader;
  private OpenSession session;
  private boolean ended;

  /** Microseconds added to the times of a recording that has no date. */
  private long timeShift;

  /** Microseconds since 1970 just after the last sample sent. */
  private long endTime;

  /** Seconds from the start of play to the end of the last chunk sent, at speed 1. */
  private double position;

  private double secondsLeft = Double.POSITIVE_INFINITY;
  private double secondsSent;

  Feed(Playable source, Outlet outlet, Function<Layout, Chunker> chunkers) {
    this.source = source;
    this.outlet = outlet;
    this.chunkers = chunkers;
    Take take = Objects.requireNonNull(source.nextTake());
    this.reader = new TakeReader(take, chunkers);
    this.session = open(take.participant(), 0);
  }

  String headset() {
    return source.headset();
  }

  double secondsSent() {
    return secondsSent;
  }

  /** Dates an undated baseline so that it ends now. */
  void prepareBaseline(long now) {
    double seconds =
        reader.baselineAhead().map(cue -> (cue.to() - cue.from()) / layout().rate()).orElse(0.0);
    dateNextSample(now - Math.round(Math.min(seconds, BaselineSearch.SECONDS_SEARCHED) * 1e6));
  }

  boolean inBaseline() {
    return !ended && reader.baselineAhead().isPresent();
  }

  /** Starts the pace {@code delay} seconds after {@code now}, for that many seconds of signal. */
  void preparePlay(long now, double delay, double seconds) {
    position = delay;
    secondsLeft = seconds;
    dateNextSample(now + Math.round(delay * 1e6));
  }

  /** Whether there is more to send; moves on to the next session if need be. */
  boolean hasNext() {
    while (!ended && reader.peek() == null) {
      Take next = source.nextTake();
      if (next == null) {
        end();
      } else {
        switchTo(next);
      }
    }
    return !ended && samplesLeft() > 0;
  }

  /** When the next chunk's last sample has been taken: seconds from the start of play. */
  double due() {
    SampleBlock chunk = Objects.requireNonNull(reader.peek());
    double pause = (chunk.firstSample() - session.endSample()) / layout().rate();
    return position
        + Math.min(pause, LONGEST_PAUSE_SECONDS)
        + lengthToSend(chunk) / layout().rate();
  }

  void sendNext() {
    position = due();
    SampleBlock chunk = Objects.requireNonNull(reader.peek());
    int length = lengthToSend(chunk);
    session.send(chunk.slice(0, length, layout()), chunk.time() + timeShift);
    reader.consume(length);
    reader.drainCues(session.endSample(), session::mark);
    endTime = chunk.time() + timeShift + layout().micros(length);
    secondsLeft -= length / layout().rate();
    secondsSent += length / layout().rate();
  }

  /** Ends the session and starts another; with the same participant if none is named. */
  void newSession(@Nullable String participant) {
    if (ended) {
      return;
    }
    String wearer = participant == null ? session.info().participant() : participant;
    Take fresh = source.takeFor(wearer);
    if (fresh == null) {
      endSession();
      SampleBlock next = reader.peek();
      long origin = next == null ? session.endSample() : next.firstSample();
      reader.startSessionAt(origin);
      session = open(wearer, origin);
    } else {
      switchTo(fresh);
    }
  }

  void end() {
    if (!ended) {
      ended = true;
      try {
        endSession();
      } finally {
        reader.close();
      }
    }
  }

  private void switchTo(Take take) {
    endSession();
    reader.close();
    reader = new TakeReader(take, chunkers);
    session = open(take.participant(), 0);
    timeShift = 0;
    dateNextSample(endTime);
  }

  private OpenSession open(String participant, long origin) {
    RecordingInfo info = reader.info();
    return new OpenSession(
        source.headset(), participant, info.simulated(), info.layout(), origin, outlet);
  }

  private void endSession() {
    if (session.samplesSent() > 0) {
      reader.drainCuesAtEnd(session.endSample(), session::mark);
    }
    session.end();
  }

  private void dateNextSample(long time) {
    SampleBlock next = ended ? null : reader.peek();
    if (next != null && reader.info().start() == null) {
      timeShift = Math.max(time, endTime) - next.time();
    }
  }

  private int lengthToSend(SampleBlock chunk) {
    return (int) Math.min(chunk.length(), samplesLeft());
  }

  private long samplesLeft() {
    return layout().samples(secondsLeft);
  }

  private Layout layout() {
    return reader.info().layout();
  }
}
