package org.affectstream.core.classifier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Examples in two parts, with each trial wholly in one and every class among those fitted on. */
record TrialSplit(Examples fitted, Examples heldOut) {
  /**
   * Deals each class's trials, shuffled, into folds, and holds out each fold in turn. A fold that
   * is empty, or that would take all of a class, gives no split; so there may be none.
   */
  static List<TrialSplit> folds(Examples examples, int count, long seed) {
    Map<Integer, Integer> labelOfTrial = new TreeMap<>();
    for (int i = 0; i < examples.size(); i++) {
      labelOfTrial.putIfAbsent(examples.trials()[i], examples.labels()[i]);
    }
    List<Integer> trials = new ArrayList<>(labelOfTrial.keySet());
    Collections.shuffle(trials, new Random(seed));
    int[] dealt = new int[examples.classCount()];
    Map<Integer, Integer> foldOfTrial = new HashMap<>();
    for (int trial : trials) {
      foldOfTrial.put(trial, dealt[labelOfTrial.getOrDefault(trial, 0)]++ % count);
    }
    int[] foldOfRow =
        Arrays.stream(examples.trials()).map(t -> foldOfTrial.getOrDefault(t, 0)).toArray();
    return IntStream.range(0, count)
        .mapToObj(fold -> holdingOut(examples, foldOfRow, fold))
        .flatMap(Optional::stream)
        .toList();
  }

  private static Optional<TrialSplit> holdingOut(Examples examples, int[] foldOfRow, int fold) {
    int[] inside = IntStream.range(0, foldOfRow.length).filter(i -> foldOfRow[i] != fold).toArray();
    int[] outside =
        IntStream.range(0, foldOfRow.length).filter(i -> foldOfRow[i] == fold).toArray();
    if (inside.length == 0 || outside.length == 0) {
      return Optional.empty();
    }
    return Optional.of(new TrialSplit(examples.subset(inside), examples.subset(outside)))
        .filter(split -> Balance.seenCount(split.fitted) == Balance.seenCount(examples));
  }
}
