package org.affectstream.producer.clock;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.producer.decode.Frame;
import org.affectstream.producer.decode.Frames;
import org.jspecify.annotations.Nullable;

/**
 * Gives a live device's frames their index and their time on the host's clock, and finds the losses
 * that its counter cannot show. All times are microseconds since 1970.
 */
public final class Timeline {
  /** Frames later than this are held, as a loss may lie before them. */
  private static final long LATE = 200_000;

  /** Times move towards the fit by at most this share of the time passed, so they never go back. */
  private static final double SLEW = 0.05;

  private final int counterPeriod;
  private final Feedback feedback;
  private final ClockFit fit;

  private @Nullable Stall stall;
  private boolean interrupted;
  private long latestArrival;

  /** The index just after the last frame received, and just after the last one given out. */
  private long received;

  private long released;

  private boolean stamping;
  private long stampedSample;
  private long stampedTime;

  /** Losses that the frames do not show come in multiples of {@code counterPeriod} samples. */
  public Timeline(double rate, int counterPeriod, Feedback feedback) {
    this.counterPeriod = counterPeriod;
    this.feedback = feedback;
    this.fit = new ClockFit(rate);
  }

  /** Takes the frames of one read, and gives the blocks that are now certain. */
  public List<SampleBlock> add(List<Frame> read, long arrival) {
    if (read.isEmpty()) {
      return List.of();
    }
    List<SampleBlock> blocks = new ArrayList<>();
    if (arrival < latestArrival - LATE) {
      blocks.addAll(followClockBack(latestArrival - arrival));
    }
    latestArrival = arrival;

    List<Frame> frames = interrupted ? resumed(read, arrival) : withPossibleLosses(read, arrival);
    received += Frames.span(frames);
    long delay = fit.isEmpty() ? 0 : arrival - fit.timeOf(received - 1);
    if (delay <= LATE) {
      fit.observe(received - 1, arrival);
      blocks.addAll(releaseStall());
      blocks.addAll(release(frames));
    } else {
      stall = stall == null ? new Stall(delay, arrival) : stall;
      stall.hold(frames, delay, arrival);
      blocks.addAll(stall.isLasting() ? settleStall() : List.of());
    }
    return blocks;
  }

  /** The connection has ended: gives what was held. Whatever comes later comes after a gap. */
  public List<SampleBlock> interrupt() {
    interrupted = received > 0;
    return settleStall();
  }

  private List<Frame> resumed(List<Frame> frames, long arrival) {
    long away =
        Math.round((arrival - fit.timeOf(received + Frames.span(frames) - 1)) / fit.period());
    interrupted = false;
    fit.restart();
    List<Frame> resumed = new ArrayList<>(frames);
    resumed.set(0, frames.get(0).after(Math.max(1, away)));
    return resumed;
  }

  /** A counter that restarts, or is damaged, claims losses for which there was no time. */
  private List<Frame> withPossibleLosses(List<Frame> frames, long arrival) {
    long early = fit.timeOf(received + Frames.span(frames) - 1) - arrival;
    if (fit.isEmpty() || early <= LATE) {
      return frames;
    }
    long excess = Math.round(early / fit.period());
    List<Frame> possible = new ArrayList<>();
    for (Frame frame : frames) {
      long cut =
          frame.lostBefore() * fit.period() > LATE
              ? Math.max(0, Math.min(excess, frame.lostBefore() - 1))
              : 0;
      possible.add(frame.after(frame.lostBefore() - cut));
      excess -= cut;
    }
    return possible;
  }

  private List<SampleBlock> settleStall() {
    if (stall == null) {
      return List.of();
    }
    long delay = stall.leastDelay();
    long arrivedWhenPromptest = fit.timeOf(received - 1) + delay;
    long missing = Math.round(delay / fit.period() / counterPeriod) * counterPeriod;
    if (missing > 0) {
      feedback.warn(
          String.format(
              Locale.ROOT,
              "a gap of %d samples after sample %d: the signal stays %.1f s behind, so they were lost, or this computer's clock leapt",
              missing,
              released,
              delay / 1e6));
      stall.placeLoss(missing);
      received += missing;
    }
    fit.restart();
    fit.observe(received - 1, arrivedWhenPromptest);
    return releaseStall();
  }

  private List<SampleBlock> followClockBack(long micros) {
    feedback.warn(
        String.format(
            Locale.ROOT,
            "this computer's clock went back by %.1f s after sample %d; the samples' times follow it",
            micros / 1e6,
            received));
    List<SampleBlock> blocks = settleStall();
    fit.restart();
    stamping = false;
    return blocks;
  }

  private List<SampleBlock> releaseStall() {
    List<Frame> held = stall == null ? List.of() : stall.frames();
    stall = null;
    return release(held);
  }

  private List<SampleBlock> release(List<Frame> frames) {
    List<SampleBlock> blocks = Frames.toBlocks(frames, released, this::stamp);
    released += Frames.span(frames);
    return blocks;
  }

  /** The time of a sample later than any stamped before. */
  private long stamp(long sample) {
    long time = fit.timeOf(sample);
    double passed = (sample - stampedSample) * fit.period();
    double error = time - (stampedTime + passed);
    if (stamping && error <= LATE) {
      time =
          stampedTime
              + Math.round(passed + Math.max(-SLEW * passed, Math.min(SLEW * passed, error)));
    }
    stamping = true;
    stampedSample = sample;
    stampedTime = time;
    return time;
  }
}
