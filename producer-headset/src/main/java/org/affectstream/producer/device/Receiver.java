package org.affectstream.producer.device;

import java.util.List;
import java.util.Optional;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.producer.clock.RateCheck;
import org.affectstream.producer.clock.Timeline;
import org.affectstream.producer.decode.Decoder;
import org.affectstream.producer.decode.Frame;
import org.affectstream.producer.decode.Frames;
import org.affectstream.producer.live.LiveSource;

/** One device's bytes, to blocks with their times. It has no thread and no clock of its own. */
final class Receiver {
  private final Decoder decoder;
  private final Feedback feedback;
  private final RateCheck rateCheck = new RateCheck();
  private Device device;
  private Timeline timeline;
  private long latestArrival;
  private long decoded;
  private long cutByStopping;
  private boolean rateConfirmed;
  private boolean warnedOfRate;

  Receiver(Device device, Feedback feedback) {
    this.device = device;
    this.feedback = feedback;
    this.decoder = device.newDecoder(feedback);
    this.timeline = newTimeline();
  }

  /** Takes one read, which is empty if the line was quiet; its arrival is in microseconds. */
  void receive(byte[] bytes, int length, long arrival, LiveSource.Sink sink) {
    if (length == 0) {
      placeHeldBack(decoder.pause(), sink);
    } else {
      latestArrival = arrival;
      place(decoder.decode(bytes, length), arrival, sink);
    }
  }

  /**
   * Hands on all that was held back.
   *
   * @param byChoice whether we stopped reading, so that an unfinished last frame is no damage
   */
  void disconnected(boolean byChoice, LiveSource.Sink sink) {
    long damagedBefore = decoder.damaged();
    placeHeldBack(decoder.finish(), sink);
    cutByStopping += byChoice ? Math.min(1, decoder.damaged() - damagedBefore) : 0;
    pass(timeline.interrupt(), sink);
    rateConfirmed = false;
  }

  /** Frames so far, those that the timeline still holds included. */
  long decoded() {
    return decoded;
  }

  long damaged() {
    return decoder.damaged() - cutByStopping;
  }

  /** Other frames come out when their successor arrives, so these are timed as if theirs had. */
  private void placeHeldBack(List<Frame> frames, LiveSource.Sink sink) {
    place(frames, latestArrival + device.layout().micros(1), sink);
  }

  private void place(List<Frame> frames, long arrival, LiveSource.Sink sink) {
    if (!frames.isEmpty()) {
      decoded += frames.size();
      pass(timeline.add(device.kept(frames), arrival), sink);
      rateCheck.observe(Frames.span(frames), arrival).ifPresent(rate -> checkRate(rate, sink));
    }
  }

  /** Once the stated rate has been measured, a lower one is more likely a loss than the truth. */
  private void checkRate(double measured, LiveSource.Sink sink) {
    double stated = device.layout().rate();
    Optional<Device> corrected = rateConfirmed ? Optional.empty() : device.correctedFor(measured);
    if (corrected.isPresent()) {
      pass(timeline.interrupt(), sink);
      device = corrected.get();
      timeline = newTimeline();
      String rate = NumberText.plain(device.layout().rate());
      feedback.warn(
          RateCheck.mismatch(measured, stated)
              + ", so a new session starts at "
              + rate
              + " Hz; give --rate "
              + rate
              + " next time");
    } else if (!RateCheck.contradicts(measured, stated)) {
      rateConfirmed |= Math.abs(measured / stated - 1) < RateCheck.TOLERANCE / 2;
    } else if (!warnedOfRate) {
      warnedOfRate = true;
      feedback.warn(
          RateCheck.mismatch(measured, stated)
              + ", so its frequencies are wrong; give the right --rate");
    }
  }

  private void pass(List<SampleBlock> blocks, LiveSource.Sink sink) {
    blocks.forEach(block -> sink.accept(device.layout(), block));
  }

  private Timeline newTimeline() {
    return new Timeline(device.layout().rate(), device.counterPeriod(), feedback);
  }
}
