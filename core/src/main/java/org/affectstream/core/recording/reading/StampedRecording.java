package org.affectstream.core.recording.reading;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.signal.SampleBlock;
import org.jspecify.annotations.Nullable;

/** A recording made of stamped samples, with the gaps that their times and counter show. */
public final class StampedRecording implements Recording {
  // Stamps are often those of arrival: they come in bursts, stall and catch up. So a long step
  // alone proves nothing. A sample's lateness is its stamp less its number times the period. Delay
  // only adds to lateness for a while, but a loss raises its floor for good. At a suspect step, the
  // floors of the seconds before and after it are compared, and the rise is the gap. A counter
  // gives the exact loss but only up to its modulus; the rise then says how often it wrapped.

  private static final double LOOK_SECONDS = 5;
  private static final double JITTER_SECONDS = 0.25;
  private static final double LONGEST_GAP_SECONDS = 366 * 86_400;

  private final ReadContext context;
  private final RecordingInfo info;
  private final StampedSamples samples;
  private final Cadence cadence;
  private final double period;
  private final int look;
  private final BlockClock clock;
  private final Deque<StampedSample> ahead = new ArrayDeque<>();
  private final List<Annotation> annotations = new ArrayList<>();

  /** The stamps of the latest samples since the last jump, as a ring. */
  private final double[] recent;

  private final MarkerPlacer placer;

  /** When the next sample is expected, going by the latest that had a stamp. */
  private double due = Double.NaN;

  private boolean ended;
  private long sinceJump;
  private long index;
  private @Nullable StampedSample previous;
  private @Nullable StampedSample afterGap;

  public StampedRecording(
      ReadContext context, RecordingInfo info, StampedSamples samples, Cadence cadence) {
    this.context = context;
    this.info = info;
    this.samples = samples;
    this.cadence = context.options().ignoreClock() ? Cadence.NONE : cadence;
    this.period = this.cadence.period();
    int channels = info.layout().channels().size();
    this.look = (int) Math.min(LOOK_SECONDS * info.layout().rate(), (1 << 21) / (double) channels);
    this.recent = new double[look];
    this.clock = new BlockClock(info);
    this.placer =
        new MarkerPlacer(context, samples.timedMarkers(), info.layout().rate(), annotations);
    if (this.cadence.contradicts(info.layout().rate())) {
      context.warn(
          "is read at "
              + NumberText.plain(info.layout().rate(), 3)
              + " Hz, but its time stamps advance at "
              + NumberText.plain(1 / period, 1)
              + " Hz; check the rate (--ignore-clock silences this)");
    }
  }

  @Override
  public RecordingInfo info() {
    return info;
  }

  @Override
  public @Nullable SampleBlock next() {
    int channels = info.layout().channels().size();
    List<StampedSample> run = new ArrayList<>();
    long first = index;
    while (run.size() < ReadContext.BLOCK_VALUES / channels) {
      StampedSample sample =
          afterGap != null ? afterGap : ahead.isEmpty() ? samples.next() : ahead.poll();
      if (sample == null) {
        finish();
        break;
      }
      long lost = afterGap == null && previous != null ? lostBetween(previous, sample) : 0;
      afterGap = null;
      if (lost > 0) {
        index += lost;
        if (!run.isEmpty()) {
          afterGap = sample;
          break;
        }
        first = index;
      }
      accept(sample);
      run.add(sample);
    }
    return run.isEmpty() ? null : block(first, run, channels);
  }

  private void finish() {
    if (!ended) {
      ended = true;
      samples.lastMarkers().forEach(marker -> annotate(index - 1, marker));
      placer.finish();
    }
  }

  private void accept(StampedSample sample) {
    placer.reach(index, sample.time());
    for (Annotation marker : sample.markers()) {
      annotate(index, marker);
    }
    due = (Double.isNaN(sample.time()) ? due : sample.time()) + period;
    recent[(int) (sinceJump++ % look)] = sample.time();
    previous = sample;
    index++;
  }

  private void annotate(long sample, Annotation marker) {
    context.annotate(
        annotations,
        new Annotation(Math.max(0, sample + marker.sample()), marker.seconds(), marker.text()));
  }

  private SampleBlock block(long first, List<StampedSample> run, int channels) {
    int length = run.size();
    double[] values = new double[channels * length];
    for (int i = 0; i < length; i++) {
      double[] instant = run.get(i).values();
      for (int c = 0; c < channels; c++) {
        values[c * length + i] = instant[c];
      }
    }
    return SampleBlock.ofValues(first, clock.timeOf(first), length, values);
  }

  private long lostBetween(StampedSample before, StampedSample sample) {
    long counted = countedLoss(before, sample);
    double excess = sample.time() - due;
    double tolerance = cadence.even() ? 0.7 * period : Math.max(JITTER_SECONDS, 2 * period);
    double rise = Math.abs(excess) > tolerance ? rise(sample, excess) : 0;
    if (counted == 0 && (rise == 0 || Math.abs(rise) <= tolerance)) {
      return 0;
    }
    sinceJump = 0;
    String place = samples.place(sample);
    if (counted == 0 && rise < 0) {
      if (rise < -JITTER_SECONDS) {
        context.warn(
            "steps back in time",
            place,
            "the time steps back by "
                + NumberText.plain(-rise, 3)
                + " s; the samples are kept in the file's order (--ignore-clock silences this)");
      }
      return 0;
    }
    if (counted == 0 && isWithinATurn(rise)) {
      if (rise > cadence.burst() + JITTER_SECONDS) {
        context.warn(
            "late stamps",
            place,
            "the time jumps by "
                + NumberText.plain(rise, 3)
                + " s, but the counter shows that no sample is lost, so it is no gap");
      }
      return 0;
    }
    if (rise > LONGEST_GAP_SECONDS) {
      throw context.refusal(
          place,
          "the time jumps by more than a year; --ignore-clock reads the samples as consecutive");
    }
    boolean timed = rise > tolerance && !isWithinATurn(rise);
    long lost = reconciled(counted, timed ? Math.round(rise * info.layout().rate()) : 0);
    context.warn(
        "gaps",
        place,
        (timed ? "the time jumps by " + NumberText.plain(rise, 3) + " s" : "the counter skips")
            + ", which is read as a gap of "
            + lost
            + " samples; --ignore-clock reads the samples as consecutive");
    return lost;
  }

  /**
   * Whether the counter alone tells the loss: measured stamps rose by less than it takes to wrap.
   */
  private boolean isWithinATurn(double rise) {
    return !cadence.even() && rise < cadence.turn() / info.layout().rate() - JITTER_SECONDS;
  }

  private long countedLoss(StampedSample before, StampedSample sample) {
    double advance = sample.counter() - before.counter();
    if (cadence.counterStep() == 0 || advance == 0 || !(Math.abs(advance) < Integer.MAX_VALUE)) {
      return 0;
    }
    long modulus = cadence.counterModulus();
    long forward = modulus > 0 ? Math.floorMod((long) advance, modulus) : (long) advance;
    return Math.max(0, forward / cadence.counterStep() - 1);
  }

  /** The counter's loss plus as many whole turns as agree with the clock; else the clock's. */
  private long reconciled(long counted, long timed) {
    if (timed == 0) {
      return Math.max(1, counted);
    }
    long turn = cadence.turn();
    long exact =
        turn == 0 ? counted : counted + turn * Math.round((timed - counted) / (double) turn);
    return exact > 0 && Math.abs(exact - timed) <= JITTER_SECONDS * info.layout().rate()
        ? exact
        : timed;
  }

  /** By how many seconds the floor of lateness rises at this sample. */
  private double rise(StampedSample sample, double excess) {
    for (StampedSample later; ahead.size() < look && (later = samples.next()) != null; ) {
      ahead.add(later);
    }
    // Even stamps need only a short look, over which drift stays below one period.
    int reach = cadence.even() && Math.abs(excess) < JITTER_SECONDS ? Math.min(look, 32) : look;
    double before = Double.POSITIVE_INFINITY;
    for (int back = 1; back <= Math.min(sinceJump, reach); back++) {
      before = lower(before, recent[(int) ((sinceJump - back) % look)] + back * period);
    }
    double after = sample.time();
    Iterator<StampedSample> later = ahead.iterator();
    for (int forward = 1; forward <= reach && later.hasNext(); forward++) {
      after = lower(after, later.next().time() - forward * period);
    }
    double rise = after - before;
    // A burst that the file's end cuts short never gets to catch up.
    boolean lastBurst =
        ahead.size() * period < cadence.burst() && rise > 0 && rise <= cadence.burst();
    if (!Double.isFinite(rise) || rise * excess <= 0 || lastBurst) {
      return 0;
    }
    return cadence.even() && Math.abs(rise) > Math.abs(excess) / 2 ? excess : rise;
  }

  /** Unlike Math.min, passes over a missing stamp. */
  private static double lower(double floor, double candidate) {
    return candidate < floor ? candidate : floor;
  }

  @Override
  public List<Annotation> annotations() {
    return Collections.unmodifiableList(annotations);
  }

  @Override
  public void close() {
    samples.close();
  }
}
