package org.affectstream.producer.device;

import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.signal.Chunker;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.producer.clock.Timeline;
import org.affectstream.producer.decode.Decoder;
import org.affectstream.producer.decode.Frame;
import org.affectstream.producer.send.OpenSession;
import org.affectstream.producer.send.Outlet;
import org.jspecify.annotations.Nullable;

/** One device's bytes, to sessions on an outlet. It has no thread and no clock of its own. */
final class Receiver {
  /** After a longer gap, whoever wears the headset is at another sitting. */
  private static final double LONGEST_GAP_SECONDS = 3600;

  private final Headset headset;
  private final Outlet outlet;
  private final Decoder decoder;
  private final Timeline timeline;
  private final Chunker chunker;
  private String participant;
  private @Nullable OpenSession session;
  private long latestArrival;
  private long decoded;

  Receiver(Headset headset, Outlet outlet, int chunkLength, Feedback feedback) {
    Device device = headset.device();
    this.headset = headset;
    this.outlet = outlet;
    this.decoder = device.newDecoder(feedback);
    this.timeline = new Timeline(device.layout().rate(), device.counterPeriod(), feedback);
    this.chunker = new Chunker(device.layout(), chunkLength);
    this.participant = headset.participant();
  }

  /** Takes one read, which is empty if the line was quiet; its arrival is in microseconds. */
  void receive(byte[] bytes, int length, long arrival) {
    if (length == 0) {
      placeHeldBack(decoder.pause());
    } else {
      latestArrival = arrival;
      place(decoder.decode(bytes, length), arrival);
    }
  }

  /** Sends all that was held back. The session stays open. */
  void disconnected() {
    placeHeldBack(decoder.finish());
    timeline.interrupt().forEach(block -> chunker.add(block, this::send));
    chunker.flush(this::send);
  }

  /** The next sample starts a session; of the same participant if none is named. */
  void newSession(@Nullable String wearer) {
    chunker.flush(this::send);
    endSession();
    participant = wearer == null ? participant : wearer;
  }

  void end() {
    disconnected();
    endSession();
  }

  Tally tally() {
    return new Tally(headset.id(), decoded, timeline.lost(), decoder.damaged());
  }

  /** Other frames come out when their successor arrives, so these are timed as if theirs had. */
  private void placeHeldBack(List<Frame> frames) {
    place(frames, latestArrival + headset.device().layout().micros(1));
  }

  private void place(List<Frame> frames, long arrival) {
    decoded += frames.size();
    timeline
        .add(headset.device().kept(frames), arrival)
        .forEach(block -> chunker.add(block, this::send));
  }

  private void send(SampleBlock chunk) {
    Layout layout = headset.device().layout();
    if (session != null
        && chunk.firstSample() - session.endSample() > layout.samples(LONGEST_GAP_SECONDS)) {
      endSession();
    }
    if (session == null) {
      session =
          new OpenSession(
              headset.id(),
              participant,
              headset.device().simulated(),
              layout,
              chunk.firstSample(),
              outlet);
    }
    session.send(chunk, chunk.time());
  }

  private void endSession() {
    if (session != null) {
      session.end();
      session = null;
    }
  }
}
