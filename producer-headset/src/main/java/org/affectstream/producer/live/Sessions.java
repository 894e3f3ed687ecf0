package org.affectstream.producer.live;

import java.util.Objects;
import java.util.function.Function;
import org.affectstream.core.signal.Chunker;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.study.MarkerStudy;
import org.affectstream.producer.send.OpenSession;
import org.affectstream.producer.send.Outlet;
import org.jspecify.annotations.Nullable;

/** One headset's blocks, to sessions on an outlet. It has no thread and no clock of its own. */
public final class Sessions implements LiveSource.Sink {
  /** After a longer gap, whoever wears the headset is at another sitting. */
  private static final double LONGEST_GAP_SECONDS = 3600;

  private final Headset headset;
  private final Outlet outlet;
  private final Function<Layout, Chunker> chunkers;
  private final LiveCues cues;
  private String participant;
  private @Nullable Layout layout;
  private @Nullable Chunker chunker;
  private @Nullable OpenSession session;
  private boolean awaitsFirstSample;
  private long endSample;
  private long samples;
  private long lost;

  /** {@code trials} says which live markers start a trial. */
  public Sessions(
      Headset headset, Outlet outlet, Function<Layout, Chunker> chunkers, MarkerStudy trials) {
    this.headset = headset;
    this.outlet = outlet;
    this.chunkers = chunkers;
    this.cues = new LiveCues(headset.id(), trials, outlet);
    this.participant = headset.participant();
  }

  @Override
  public void accept(Layout blockLayout, SampleBlock block) {
    if (chunker == null || !blockLayout.equals(layout)) {
      newSession(null);
      layout = blockLayout;
      chunker = chunkers.apply(blockLayout);
      endSample = block.firstSample();
    } else if (block.firstSample() - endSample > blockLayout.samples(LONGEST_GAP_SECONDS)) {
      newSession(null);
    }
    if (awaitsFirstSample && block.length() > 0) {
      awaitsFirstSample = false;
      chunker.startSessionAt(block.firstSample());
    }
    samples += block.length();
    lost += block.firstSample() - endSample;
    endSample = block.endSample();
    chunker.add(block, this::send);
  }

  /** A marker with this text came at this time, in microseconds since 1970. */
  public void mark(long time, String text) {
    cues.add(time, text);
  }

  /** Sends the samples that do not fill a chunk yet. The session stays open. */
  public void flush() {
    if (chunker != null) {
      chunker.flush(this::send);
    }
  }

  /** The next sample starts a session; of the same participant if none is named. */
  public void newSession(@Nullable String wearer) {
    flush();
    endSession();
    awaitsFirstSample = true;
    participant = wearer == null ? participant : wearer;
  }

  public void end() {
    newSession(null);
    cues.sendUnplaced();
  }

  public long samples() {
    return samples;
  }

  public long lost() {
    return lost;
  }

  private void send(SampleBlock chunk) {
    Layout current = Objects.requireNonNull(layout);
    if (session == null) {
      session =
          new OpenSession(
              headset.id(),
              participant,
              headset.source().simulated(),
              current,
              chunk.firstSample(),
              outlet);
    }
    session.send(chunk, chunk.time());
    cues.sent(session, chunk);
  }

  private void endSession() {
    if (session != null) {
      cues.sessionEnds();
      session.end();
      session = null;
    }
  }
}
