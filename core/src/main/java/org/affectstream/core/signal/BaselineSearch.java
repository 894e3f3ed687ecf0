package org.affectstream.core.signal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Chooses a baseline, live and in training alike: the first 30 whole seconds that are usable on the
 * model's sites, within the first 120.
 */
public final class BaselineSearch {
  public static final int SECONDS_NEEDED = 30;
  public static final int SECONDS_SEARCHED = 120;

  /** How the signal is to be cut for {@link #offer}. */
  public static final Windowing PIECES = new Windowing(1, 1);

  /** One second that was offered, and the number of its recording. */
  private record Second(Window window, int recording) {}

  private final List<Second> seconds = new ArrayList<>();
  private final UsableSeconds usable;
  private final int mostFilled;
  private int recording;

  /**
   * @param mostFilled how many of the channels may be dead, and filled in from the others
   */
  public BaselineSearch(int channels, int mostFilled) {
    this.mostFilled = mostFilled;
    usable = new UsableSeconds(channels, mostFilled);
  }

  /**
   * Considers the next second of signal, on the model's sites. The caller stops after {@link
   * #SECONDS_SEARCHED}.
   */
  public void offer(Window second) {
    BitSet unusable = second.unusable();
    if (!complete() && unusable.cardinality() <= mostFilled) {
      seconds.add(new Second(second, recording));
    }
    usable.add(unusable);
  }

  /** What follows is from another recording, whatever its sample indexes say. */
  public void startNewRecording() {
    recording++;
  }

  public int secondsFound() {
    return usable.found();
  }

  public boolean complete() {
    return usable.complete();
  }

  /** What has been found so far. A study may have less than 30 s to give. */
  public Baseline baseline() {
    List<Second> taken =
        seconds.stream()
            .filter(second -> usable.takes(second.window().unusable()))
            .limit(SECONDS_NEEDED)
            .toList();
    List<List<Window>> runs = new ArrayList<>();
    for (int s = 0; s < taken.size(); s++) {
      Second second = taken.get(s);
      if (s == 0
          || taken.get(s - 1).recording() != second.recording()
          || taken.get(s - 1).window().endSample() != second.window().firstSample()) {
        runs.add(new ArrayList<>());
      }
      runs.get(runs.size() - 1).add(second.window());
    }
    return new Baseline(runs.stream().map(BaselineSearch::joined).toList()).filling(usable.dead());
  }

  private static Window joined(List<Window> run) {
    Window first = run.get(0);
    int length = first.length();
    double[][] microvolts = new double[first.channelCount()][length * run.size()];
    for (int s = 0; s < run.size(); s++) {
      for (int c = 0; c < microvolts.length; c++) {
        System.arraycopy(run.get(s).microvolts(c), 0, microvolts[c], s * length, length);
      }
    }
    return first.withMicrovolts(microvolts);
  }
}
