package org.affectstream.core.signal;

import java.util.ArrayList;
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

  private final List<List<Window>> runs = new ArrayList<>();
  private int secondsFound;
  private boolean runOpen;

  /**
   * Considers the next second of signal, on the model's sites. The caller stops after {@link
   * #SECONDS_SEARCHED}.
   */
  public void offer(Window second) {
    if (complete() || !second.fault().usable()) {
      return;
    }
    if (!runOpen || endSample() != second.firstSample()) {
      runs.add(new ArrayList<>());
      runOpen = true;
    }
    runs.get(runs.size() - 1).add(second);
    secondsFound++;
  }

  /** What follows is from another recording, whatever its sample indexes say. */
  public void startNewRecording() {
    runOpen = false;
  }

  public int secondsFound() {
    return secondsFound;
  }

  public boolean complete() {
    return secondsFound == SECONDS_NEEDED;
  }

  /** The index just after the last second taken; 0 when none was. */
  public long endSample() {
    if (runs.isEmpty()) {
      return 0;
    }
    List<Window> run = runs.get(runs.size() - 1);
    return run.get(run.size() - 1).endSample();
  }

  /** What has been found so far. A study may have less than 30 s to give. */
  public Baseline baseline() {
    return new Baseline(runs.stream().map(BaselineSearch::joined).toList());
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
