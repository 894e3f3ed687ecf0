package org.affectstream.ops.bench;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.affectstream.core.base.Limits;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.RunningMean;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.session.ModelChoice;
import org.affectstream.core.session.SampleClock;
import org.affectstream.core.session.Session;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.session.SessionResults;
import org.affectstream.core.session.Status;
import org.affectstream.core.session.WindowFeatures;
import org.affectstream.core.session.WindowStamp;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.core.signal.Chunker;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.runtime.events.WindowEvents;
import org.affectstream.runtime.events.WindowResult;
import org.affectstream.schemas.avro.BandsEvent;
import org.jspecify.annotations.Nullable;

/**
 * Times one thread from samples to probabilities, through the session and the events that the two
 * topologies use: scaling, quality checks, spectra, band energies, screening, calibration,
 * features, the classifier and smoothing.
 */
public final class ComputeBench implements SessionResults {
  /**
   * What was measured.
   *
   * @param samples in a window, on each site
   */
  public record Result(
      double windowsPerSecond,
      double microsecondsPerWindow,
      long windows,
      int sites,
      int samples,
      int classes,
      String recipe,
      String classifier,
      boolean simulated) {}

  private static final Duration WARM_UP_ROUND = Duration.ofSeconds(2);
  private static final int MOST_WARM_UP_ROUNDS = 15;
  private static final int SECONDS_OF_SIGNAL = 60;

  private final Model model;
  private final Session session;
  private final List<SampleBlock> seconds = new ArrayList<>();
  private long blocksFed;
  private @Nullable RunningMean mean;
  private long classified;

  /** Kept so that the compiler cannot leave out the making of it. */
  @SuppressWarnings("UnusedVariable")
  private @Nullable BandsEvent newestBands;

  private ComputeBench(Workload workload) {
    model = workload.train();
    Layout layout;
    try (Recording recording =
        Objects.requireNonNull(workload.headsets(1).get(0).nextTake()).recording()) {
      layout = recording.info().layout();
      Chunker chunker =
          new Chunker(
              layout,
              Math.min(
                  model.windowing().hop(layout.rate()), Limits.CHUNK_VALUES / workload.sites()));
      while (seconds.size() < SECONDS_OF_SIGNAL
          || seconds.get(seconds.size() - 1).endSample() < layout.samples(SECONDS_OF_SIGNAL)) {
        chunker.add(Objects.requireNonNull(recording.next()), seconds::add);
      }
    }
    session =
        new Session(
            new SessionInfo("bench", "bench", "bench", true, layout),
            new SampleClock(0, 0),
            () -> seconds);
  }

  public static Result run(Workload workload, Duration time) {
    ComputeBench bench = new ComputeBench(workload);
    bench.warmUp(time.compareTo(WARM_UP_ROUND) < 0 ? time : WARM_UP_ROUND);
    bench.classified = 0;
    double perSecond = 1 / bench.feedFor(time) * bench.classified;
    Model model = bench.model;
    return new Result(
        perSecond,
        1e6 / perSecond,
        bench.classified,
        workload.sites(),
        model.windowing().length(workload.rate()),
        model.classes().size(),
        model.recipeName(),
        model.classifierName(),
        true);
  }

  /** A stage runs for hours, so the time is taken once the compiler has all but finished. */
  private void warmUp(Duration round) {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    for (int i = 0; compiler != null && i < MOST_WARM_UP_ROUNDS; i++) {
      long before = compiler.getTotalCompilationTime();
      feedFor(round);
      if (compiler.getTotalCompilationTime() - before < round.toMillis() / 20) {
        return;
      }
    }
  }

  /** Returns the seconds taken. It goes on until a window has been classified. */
  private double feedFor(Duration time) {
    List<Model> models = List.of(model);
    ModelChoice choice = unused -> models;
    long started = System.nanoTime();
    long elapsed;
    do {
      long first = session.endSample();
      SampleBlock block = seconds.get((int) (blocksFed++ % seconds.size()));
      session.accept(block.movedTo(first, session.info().layout().micros(first)), choice, this);
      elapsed = System.nanoTime() - started;
    } while (elapsed < time.toNanos() || classified == 0);
    return elapsed / 1e9;
  }

  @Override
  public void bands(WindowStamp stamp, BandEnergies energies) {
    newestBands = WindowEvents.bands(stamp, energies);
  }

  @Override
  public void features(WindowStamp stamp, Model used, WindowFeatures features) {
    WindowResult result = WindowResult.of(WindowEvents.features(stamp, used, features), used, mean);
    mean = result.mean();
    if (result.emotion().getLabel() != null) {
      classified++;
    } else if (features.status() != Status.CALIBRATING) {
      throw new IllegalStateException(
          "the benchmark's signal gave no result: " + features.detail());
    }
  }
}
