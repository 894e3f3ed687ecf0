package org.affectstream.producer.clock;

import java.util.List;
import java.util.Locale;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.reading.Cadence;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.signal.SampleBlock;
import org.jspecify.annotations.Nullable;

/**
 * One connection to a stream whose sender stamps its samples, as blocks on this computer's clock.
 * The first seconds are held, to learn which clock the stamps are on and what the true rate is.
 */
public final class StampedSignal {
  /** Past this, a stamp in microseconds is no time on any clock. */
  private static final double LARGEST_STAMP = 1e17;

  /** How far a stamp in Unix time may lie after its arrival, as two computers' clocks differ. */
  private static final double UNIX_SLACK = 50_000;

  private final StampSurvey survey;
  private final double statedRate;
  private final @Nullable Double otherRate;
  private final boolean ignoreClock;
  private final Feedback feedback;
  private @Nullable StampTimeline timeline;
  private double rate;
  private boolean byArrival;
  private boolean warnedOfDrift;
  private boolean warnedOfRate;

  /**
   * @param otherRate the rate to take if the stamps bear it out and contradict the stated one
   * @param ignoreClock whether to time the samples by their arrival, and leave no gap
   */
  public StampedSignal(
      double statedRate, @Nullable Double otherRate, boolean ignoreClock, Feedback feedback) {
    this.survey = new StampSurvey(statedRate);
    this.statedRate = statedRate;
    this.otherRate = otherRate;
    this.ignoreClock = ignoreClock;
    this.feedback = feedback;
    this.rate = statedRate;
    this.byArrival = ignoreClock;
  }

  /** Samples a second. It does not change once a block has been given. */
  public double rate() {
    return rate;
  }

  /**
   * Gives the blocks that are now certain. Their indexes count from 0.
   *
   * @param offset microseconds from the sender's clock to this computer's time since 1970
   */
  public List<SampleBlock> add(List<Stamped> samples, long offset) {
    List<Stamped> usable =
        samples.stream()
            .map(
                sample ->
                    byArrival || !(Math.abs(sample.stamp()) < LARGEST_STAMP)
                        ? sample.at(sample.arrival())
                        : sample)
            .toList();
    if (timeline != null) {
      timeline.add(usable);
      warnOfDrift(timeline);
    } else if (survey.add(usable)) {
      timeline = begin(offset);
    }
    return timeline == null ? List.of() : timeline.take(offset);
  }

  /** The sender has gone quiet, or has gone: gives all that was held. */
  public List<SampleBlock> settle(long offset) {
    if (timeline == null && !survey.samples().isEmpty()) {
      timeline = begin(offset);
    }
    if (timeline == null) {
      return List.of();
    }
    timeline.settleAll();
    return timeline.take(offset);
  }

  private StampTimeline begin(long offset) {
    double period = survey.period();
    if (Double.isNaN(period)) {
      feedback.warn(
          "its stamps do not advance at anything like its rate, so its samples are timed by their arrival");
      byArrival = true;
      survey.stampByArrival();
      period = Double.isNaN(survey.period()) ? 1e6 / statedRate : survey.period();
    }
    chooseRate(period);
    StampTimeline begun =
        new StampTimeline(survey, period, shift(period, offset), ignoreClock, feedback);
    begun.add(survey.samples());
    survey.samples().clear();
    return begun;
  }

  private void chooseRate(double period) {
    double measured = 1e6 / period;
    if (!ignoreClock && RateCheck.contradicts(measured, statedRate)) {
      rate =
          otherRate != null && !RateCheck.contradicts(measured, otherRate)
              ? otherRate
              : new Cadence(period / 1e6, 1, false, 0, 0, 0).rate();
      feedback.warn(
          RateCheck.mismatch(measured, statedRate)
              + ", so it is taken to run at "
              + NumberText.plain(rate)
              + " Hz");
    }
  }

  /** What to add to the stamps to bring them onto the clock that they should be on. */
  private double shift(double period, long offset) {
    Stamped first = survey.samples().get(survey.firstPrompt(period));
    double transit = survey.leastTransit(period);
    if (Math.min(Math.abs(transit), Math.abs(first.arrival() - first.stamp()))
        < StampSurvey.PLAUSIBLE) {
      return 0;
    }
    if (transit + offset > -UNIX_SLACK && transit + offset < StampSurvey.PLAUSIBLE / 2) {
      feedback.warn("its stamps are in Unix time, not on LSL's clock, and are read as that");
      return -offset;
    }
    feedback.warn(
        String.format(
            Locale.ROOT,
            "its stamps are %.1f s off LSL's clock, so they are moved to when the samples arrive",
            Math.abs(transit) / 1e6));
    return transit;
  }

  private void warnOfDrift(StampTimeline running) {
    double transit = running.transit();
    if (!warnedOfDrift && Math.abs(transit) > StampSurvey.PLAUSIBLE) {
      warnedOfDrift = true;
      feedback.warn(
          "its samples now arrive over 2 s "
              + (transit > 0 ? "after" : "before")
              + " their stamps, which are still followed; if the stamps are wrong, give --ignore-clock");
    }
    if (!warnedOfRate && RateCheck.contradicts(1e6 / running.period(), rate)) {
      warnedOfRate = true;
      feedback.warn(
          RateCheck.mismatch(1e6 / running.period(), rate) + ", so its frequencies are wrong");
    }
  }
}
