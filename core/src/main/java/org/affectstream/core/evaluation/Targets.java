package org.affectstream.core.evaluation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.model.NumericTarget;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.jspecify.annotations.Nullable;

/** Reads a study's labels as the learning wants them: as classes, as numbers, or split in two. */
final class Targets {
  /** A design of numbers has these two classes, only so that its folds are dealt evenly. */
  static final List<String> STRATA = List.of("lower values", "higher values");

  /** With fewer rows, a person cannot have two in each half. */
  private static final int ROWS_TO_HALVE = 4;

  private Targets() {}

  /** The study with the labels that are learned. */
  static Study labelled(Study study, @Nullable NumericTarget numeric, Feedback feedback) {
    if (numeric == null) {
      List<String> classes = study.classes();
      if (classes.size() > 2
          && classes.stream().mapToDouble(NumberText::parse).allMatch(Double::isFinite)) {
        feedback.warn(
            study.name()
                + ": each of the target's "
                + classes.size()
                + " numbers is taken as a class of its own; --regress estimates the number, and"
                + " --split-at X makes it low or high");
      }
      return study;
    }
    double[] values = values(study);
    double least = Arrays.stream(values).min().orElse(0);
    double most = Arrays.stream(values).max().orElse(0);
    if (least == most) {
      throw new InputException(
          study.name()
              + ": the target is "
              + NumberText.plain(least)
              + " in every trial, so there is nothing to learn");
    }
    Double splitAt = numeric.splitAt();
    if (splitAt == null) {
      return study;
    }
    if (splitAt < least || splitAt >= most) {
      throw new InputException(
          study.name()
              + ": --split-at "
              + NumberText.plain(splitAt)
              + " leaves one side empty: the target runs from "
              + NumberText.plain(least)
              + " to "
              + NumberText.plain(most));
    }
    return new Study(
        study.name(),
        study.rows().stream()
            .map(
                row ->
                    row.isBaseline() ? row : row.withLabel(value(row) > splitAt ? "high" : "low"))
            .toList());
  }

  /** Of a study that {@link #labelled} gave. */
  static Design design(Study study, @Nullable NumericTarget numeric) {
    return numeric != null && numeric.ridge() != null
        ? Design.of(study, STRATA).withValues(values(study))
        : Design.of(study);
  }

  /**
   * Shape [rows]: 1 for those in the upper half of their person's values, or else of everyone's.
   */
  static int[] strata(double[] valueOf, int[] participantOf) {
    int[] all = IntStream.range(0, valueOf.length).toArray();
    int[] strata = new int[valueOf.length];
    halve(all, valueOf, strata);
    Design.grouped(all, participantOf).stream()
        .filter(person -> person.length >= ROWS_TO_HALVE)
        .forEach(person -> halve(person, valueOf, strata));
    return strata;
  }

  private static void halve(int[] rows, double[] valueOf, int[] strata) {
    List<Integer> rising =
        Arrays.stream(rows)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> valueOf[row]))
            .toList();
    for (int rank = 0; rank < rows.length; rank++) {
      strata[rising.get(rank)] = 2 * rank / rows.length;
    }
  }

  private static double[] values(Study study) {
    return study.trials().stream().mapToDouble(Targets::value).toArray();
  }

  private static double value(Trial row) {
    double value = NumberText.parse(row.label());
    if (!Double.isFinite(value)) {
      throw new InputException(
          row.place()
              + ": "
              + InputFiles.quote(row.label())
              + " is not a number; with --regress or --split-at, --target names a column of numbers");
    }
    return value;
  }
}
