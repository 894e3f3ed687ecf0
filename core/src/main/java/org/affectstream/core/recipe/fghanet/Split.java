package org.affectstream.core.recipe.fghanet;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.affectstream.core.classifier.Examples;

/**
 * The windows that are trained on, and those held out to choose an epoch, by index.
 *
 * @param heldOut whole trials; empty when every epoch is to run and the last one to count
 */
record Split(int[] training, int[] heldOut) {
  private static final double HELD_OUT_SHARE = 0.2;

  static Split none(Examples examples) {
    return new Split(IntStream.range(0, examples.size()).toArray(), new int[0]);
  }

  /** A fifth of each class's trials; none at all unless every class is then on both sides. */
  static Split byTrial(Examples examples, Random random) {
    int[] trials = examples.trials();
    Map<Integer, Integer> labelOfTrial = new TreeMap<>();
    for (int n = 0; n < trials.length; n++) {
      labelOfTrial.putIfAbsent(trials[n], examples.labels()[n]);
    }
    Set<Integer> held = new HashSet<>();
    for (int label = 0; label < examples.classCount(); label++) {
      int own = label;
      int[] candidates =
          labelOfTrial.entrySet().stream()
              .filter(entry -> entry.getValue() == own)
              .mapToInt(Map.Entry::getKey)
              .toArray();
      Arrays.stream(Batches.shuffled(candidates, random))
          .limit(Math.round(HELD_OUT_SHARE * candidates.length))
          .forEach(held::add);
    }
    int[] all = none(examples).training();
    int[] training = Arrays.stream(all).filter(n -> !held.contains(trials[n])).toArray();
    int[] heldOut = Arrays.stream(all).filter(n -> held.contains(trials[n])).toArray();
    long classes = classesAmong(all, examples);
    return classesAmong(training, examples) == classes && classesAmong(heldOut, examples) == classes
        ? new Split(training, heldOut)
        : none(examples);
  }

  /** Shape [windows]: weights under which the classes count equally on each side. */
  double[] weights(Examples examples) {
    double[] weights = new double[examples.size()];
    for (int[] side : List.of(training, heldOut)) {
      int[] sizes = new int[examples.classCount()];
      for (int n : side) {
        sizes[examples.labels()[n]]++;
      }
      for (int n : side) {
        weights[n] = 1.0 / sizes[examples.labels()[n]];
      }
    }
    return weights;
  }

  private static long classesAmong(int[] windows, Examples examples) {
    return Arrays.stream(windows).map(n -> examples.labels()[n]).distinct().count();
  }
}
