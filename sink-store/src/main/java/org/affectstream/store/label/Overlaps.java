package org.affectstream.store.label;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.affectstream.store.session.ArchivedSession;

/**
 * A session's trials, sorted by whether they overlap. A trial marked twice is one trial, and one
 * that only touches the next is cut where that starts.
 *
 * @param clear those that overlap no other, and the baselines
 */
record Overlaps(List<MarkedTrial> all, List<MarkedTrial> clear) {
  /**
   * @param trials in the order of their starts
   */
  static Overlaps of(ArchivedSession session, List<MarkedTrial> trials, Consumer<String> problems) {
    List<MarkedTrial> all = distinct(trials);
    long slack = session.info().layout().samples(Timeline.TOUCHING_SECONDS);
    BitSet clashing = new BitSet();
    for (int i = 0; i < all.size(); i++) {
      MarkedTrial one = all.get(i);
      for (int j = i + 1; j < all.size() && all.get(j).firstSample() < one.endSample(); j++) {
        MarkedTrial other = all.get(j);
        if (one.isBaseline() || other.isBaseline()) {
          continue;
        }
        if (one.endSample() - other.firstSample() <= slack
            && other.firstSample() > one.firstSample()) {
          one = one.endingAt(other.firstSample());
          all.set(i, one);
        } else {
          problems.accept(
              Timeline.place(session, other.firstSample())
                  + ": the trial '"
                  + other.label()
                  + "' overlaps '"
                  + one.label()
                  + "'; both are left out of training");
          clashing.set(i);
          clashing.set(j);
        }
      }
    }
    return new Overlaps(
        List.copyOf(all),
        IntStream.range(0, all.size()).filter(i -> !clashing.get(i)).mapToObj(all::get).toList());
  }

  private static List<MarkedTrial> distinct(List<MarkedTrial> trials) {
    Map<List<Object>, MarkedTrial> byPlace = new LinkedHashMap<>();
    for (MarkedTrial trial : trials) {
      byPlace.merge(
          List.of(trial.firstSample(), trial.endSample(), trial.label()),
          trial,
          (one, again) -> again.ratings().isEmpty() ? one : again);
    }
    return new ArrayList<>(byPlace.values());
  }
}
