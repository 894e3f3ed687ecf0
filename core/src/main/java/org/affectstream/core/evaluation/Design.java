package org.affectstream.core.evaluation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;

/**
 * A study's rows without their signal: whose they are, their classes, and which belong together.
 * Every array has shape [rows], and holds numbers counted from 0.
 *
 * @param rows without the baselines
 * @param trialOf rows with the same number are never split
 * @param clusterOf joins the trials that overlap
 * @param unitOf joins the rows of a cluster that have one label, which a permutation moves together
 * @param overlaps for each row, the others that share signal with it
 * @param values of a target of numbers, whose classes are {@link Targets#STRATA}; else empty
 */
record Design(
    String study,
    List<Trial> rows,
    List<String> participants,
    List<String> classes,
    int[] participantOf,
    int[] labelOf,
    int[] trialOf,
    int[] clusterOf,
    int[] unitOf,
    int[][] overlaps,
    double[] values) {

  /** Ends that differ by less are the same instant, written with rounding. */
  private static final double TOUCHING_SECONDS = 1e-6;

  private static final int MOST_CLASSES = 64;

  static Design of(Study study) {
    List<String> classes = study.classes();
    if (classes.size() < 2) {
      throw new InputException(
          study.name()
              + ": has "
              + (classes.isEmpty() ? "no trials" : "only one class, '" + classes.get(0) + "'")
              + "; at least two classes are needed");
    }
    if (classes.size() > MOST_CLASSES) {
      throw new InputException(
          study.name()
              + ": has "
              + classes.size()
              + " classes, and the limit is "
              + MOST_CLASSES
              + "; --target must name a column of classes, not of measurements. For those, give --regress or --split-at X");
    }
    return of(study, classes);
  }

  /** With the classes of another study, which must include this one's. */
  static Design of(Study study, List<String> classes) {
    List<Trial> rows = study.trials();
    int[] labelOf = rows.stream().mapToInt(row -> classes.indexOf(row.label())).toArray();
    int[] trialOf = numbered(rows, row -> List.of(row.participant(), row.id()));
    int[] labelledTrialOf =
        numbered(rows, row -> List.of(row.participant(), row.id(), row.label()));
    int[] labelledPersonOf = numbered(rows, row -> List.of(row.participant(), row.label()));
    int[][] overlaps = overlaps(rows);
    return new Design(
        study.name(),
        rows,
        study.participants(),
        classes,
        numbered(rows, Trial::participant),
        labelOf,
        trialOf,
        joined(trialOf, overlaps, new int[rows.size()]),
        joined(labelledTrialOf, overlaps, labelledPersonOf),
        overlaps,
        new double[0]);
  }

  boolean isNumeric() {
    return values.length > 0;
  }

  double valueOf(int row) {
    return values[row];
  }

  /** Shape [rows]: its class, or the first row with its value. Permutations move these about. */
  int[] targetOf() {
    if (!isNumeric()) {
      return labelOf;
    }
    Map<Double, Integer> firstWith = new HashMap<>();
    return Arrays.stream(allRows())
        .map(row -> firstWith.computeIfAbsent(values[row], unused -> row))
        .toArray();
  }

  /** With other targets, as {@link #targetOf} numbers them. */
  Design withLabels(int[] targets) {
    return isNumeric()
        ? withValues(Arrays.stream(targets).mapToDouble(this::valueOf).toArray())
        : with(targets, values);
  }

  Design withValues(double[] numbers) {
    return with(Targets.strata(numbers, participantOf), numbers);
  }

  private Design with(int[] labels, double[] numbers) {
    return new Design(
        study,
        rows,
        participants,
        classes,
        participantOf,
        labels,
        trialOf,
        clusterOf,
        unitOf,
        overlaps,
        numbers);
  }

  int[] allRows() {
    return IntStream.range(0, rows.size()).toArray();
  }

  /** Shape [rows]: the row's recording, numbered in the table's order. */
  int[] recordingOf() {
    return numbered(rows, Trial::source);
  }

  int trialCount() {
    return count(allRows(), trialOf);
  }

  /** How many different numbers those rows have. */
  static int count(int[] rows, int[] numberOf) {
    return (int) Arrays.stream(rows).map(row -> numberOf[row]).distinct().count();
  }

  /** Those rows, grouped by their number, in order of first appearance. */
  static List<int[]> grouped(int[] rows, int[] numberOf) {
    Map<Integer, IntStream.Builder> groups = new LinkedHashMap<>();
    for (int row : rows) {
      groups.computeIfAbsent(numberOf[row], unused -> IntStream.builder()).add(row);
    }
    return groups.values().stream().map(group -> group.build().toArray()).toList();
  }

  static boolean overlap(Trial a, Trial b) {
    return Math.min(a.end(), b.end()) - Math.max(a.start(), b.start()) > TOUCHING_SECONDS
        && a.source().equals(b.source());
  }

  private static <K> int[] numbered(List<Trial> rows, Function<Trial, K> key) {
    Map<K, Integer> numbers = new HashMap<>();
    return rows.stream()
        .mapToInt(row -> numbers.computeIfAbsent(key.apply(row), unused -> numbers.size()))
        .toArray();
  }

  private static int[][] overlaps(List<Trial> rows) {
    int[][] overlaps = new int[rows.size()][];
    int[] all = IntStream.range(0, rows.size()).toArray();
    for (int[] recording : grouped(all, numbered(rows, Trial::source))) {
      for (int row : recording) {
        overlaps[row] =
            Arrays.stream(recording)
                .filter(other -> other != row && overlap(rows.get(row), rows.get(other)))
                .toArray();
      }
    }
    return overlaps;
  }

  /** Merges the groups in which two rows of the same kind overlap (union-find). */
  private static int[] joined(int[] groupOf, int[][] overlaps, int[] kindOf) {
    int[] parent = IntStream.range(0, groupOf.length).toArray();
    for (int row = 0; row < groupOf.length; row++) {
      for (int other : overlaps[row]) {
        if (kindOf[row] == kindOf[other]) {
          int root = root(parent, groupOf[row]);
          parent[root(parent, groupOf[other])] = root;
        }
      }
    }
    return Arrays.stream(groupOf).map(group -> root(parent, group)).toArray();
  }

  private static int root(int[] parent, int group) {
    int root = group;
    while (parent[root] != root) {
      parent[root] = parent[parent[root]];
      root = parent[root];
    }
    return root;
  }
}
