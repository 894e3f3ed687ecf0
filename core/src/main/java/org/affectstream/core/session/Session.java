package org.affectstream.core.session;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.affectstream.core.base.Limits;
import org.affectstream.core.model.Model;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.SampleBuffer;
import org.affectstream.core.signal.Window;
import org.affectstream.core.signal.Windowing;
import org.jspecify.annotations.Nullable;

/**
 * Turns one session's blocks into results. The topology and the offline commands both run this, so
 * they cannot differ. Window k starts k hops after sample 0 and comes out with its last sample; one
 * that would span a gap is left out. How the signal is cut into blocks changes nothing.
 */
public final class Session {
  /** A window that has just been completed; for the band energies when the model is null. */
  private record Due(long firstSample, int length, @Nullable Model model) {
    long endSample() {
      return firstSample + length;
    }
  }

  private static final Comparator<Due> BY_END =
      Comparator.comparingLong(Due::endSample).thenComparingInt(Due::length);

  private final SessionInfo info;
  private final Layout layout;
  private final SampleBuffer recent;
  private final Opening opening;
  private final Map<String, ModelRun> runsByModelId = new HashMap<>();
  private SampleClock clock;
  private long recentFrom;

  /**
   * Starts a session, or resumes one with {@link #restore}.
   *
   * @param clock from the first block, or as {@link #clock} last gave it
   * @param keptBlocks gives back, in order, at least the blocks that start before {@link
   *     #openingEnd}, the one being accepted included. The caller keeps them, as they are needed
   *     only when a model is calibrated
   */
  public Session(SessionInfo info, SampleClock clock, Supplier<Iterable<SampleBlock>> keptBlocks) {
    this.info = info;
    this.clock = clock;
    layout = info.layout();
    recent = new SampleBuffer(layout);
    opening = new Opening(layout, keptBlocks);
  }

  public SessionInfo info() {
    return info;
  }

  public SampleClock clock() {
    return clock;
  }

  /** The index just after the newest sample. */
  public long endSample() {
    return recent.endSample();
  }

  /** Blocks that start before this sample must be kept for as long as the session lasts. */
  public long openingEnd() {
    return opening.endSample();
  }

  /** Returns false for samples of the opening that no model's baseline can use after all. */
  public boolean baselineMayNeed(long fromSample, long toSample) {
    return opening.needs(fromSample, toSample);
  }

  /** Other blocks that end at or before this sample are no longer needed. */
  public long recentFrom() {
    return recentFrom;
  }

  /** Copies of the blocks that are still needed, and start at or after that sample. */
  public List<SampleBlock> recentBlocks(long fromSample) {
    return recent.blocksFrom(fromSample);
  }

  /** Takes back a kept block after a restart, without results. */
  public void restore(SampleBlock block) {
    recent.add(block);
    opening.advance(recent);
    recent.dropBefore(block.endSample() - layout.samples(Limits.WINDOW_SECONDS));
  }

  /**
   * Takes a block that starts at or after {@link #endSample}, and gives the results it completes.
   */
  public void accept(SampleBlock block, ModelChoice choice, SessionResults results) {
    if (block.length() == 0) {
      return;
    }
    clock = clock.following(block, layout);
    recent.add(block);
    opening.advance(recent);
    List<Model> models = choice.modelsFor(info);
    List<Due> due = new ArrayList<>(0);
    int longest = BandEnergies.WINDOWING.length(layout.rate());
    if (results.wantsBands()) {
      addDue(due, block, BandEnergies.WINDOWING, null);
    }
    for (Model model : models) {
      addDue(due, block, model.windowing(), model);
      longest = Math.max(longest, model.windowing().length(layout.rate()));
    }
    if (!due.isEmpty()) {
      emit(due, choice, results);
      forgetOtherThan(models);
    }
    recentFrom = Math.max(recentFrom, block.endSample() - longest);
    recent.dropBefore(recentFrom);
  }

  private void addDue(
      List<Due> due, SampleBlock block, Windowing windowing, @Nullable Model model) {
    int length = windowing.length(layout.rate());
    for (long start = windowing.firstStartNeeding(block.firstSample(), layout.rate());
        start + length <= block.endSample();
        start += windowing.hop(layout.rate())) {
      due.add(new Due(start, length, model));
    }
  }

  /** Equal windows come together, so they are cut and transformed once. */
  private void emit(List<Due> due, ModelChoice choice, SessionResults results) {
    due.sort(BY_END);
    Window window = null;
    for (Due next : due) {
      if (window == null
          || window.firstSample() != next.firstSample()
          || window.length() != next.length()) {
        window = recent.passingWindow(next.firstSample(), next.length());
      }
      if (window == null) {
        continue;
      }
      WindowStamp stamp =
          new WindowStamp(
              info, next.firstSample(), next.length(), clock.timeOf(next.firstSample(), layout));
      Model model = next.model();
      if (model == null) {
        results.bands(stamp, BandEnergies.of(window));
      } else if (choice.applies(info, model, next.firstSample())) {
        ModelRun run =
            runsByModelId.computeIfAbsent(model.id(), id -> new ModelRun(model, layout, opening));
        results.features(stamp, model, run.features(window));
      }
    }
  }

  private void forgetOtherThan(List<Model> models) {
    if (runsByModelId.size() > models.size()) {
      runsByModelId.keySet().retainAll(models.stream().map(Model::id).toList());
    }
  }
}
