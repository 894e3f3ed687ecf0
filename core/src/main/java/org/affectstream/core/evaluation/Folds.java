package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.jspecify.annotations.Nullable;

/**
 * Deals rows into folds. They depend on the table and the seed alone, so every recipe gets the same
 * ones.
 */
final class Folds {
  /** Enough to rank settings; each more costs a whole search in every outer fold. */
  static final int INNER = 3;

  private Folds() {}

  /**
   * @throws CannotHoldOut if the study is too small for that split
   */
  static List<Fold> of(Design design, Split split, long seed, Feedback feedback) {
    Random random = Seeds.random(seed, 0);
    return switch (split.cv()) {
      case PARTICIPANT -> byParticipant(design, split.folds(), random);
      case TRIAL -> withinParticipants(design, split.folds(), random, feedback);
      case POOLED -> pooled(design, split.folds(), random);
    };
  }

  /** Refuses a split that cannot work, so that no signal is read in vain. */
  static void check(Design design, Split split, Feedback feedback) {
    of(design, split, 0, feedback);
  }

  /** Folds within one fold's training rows, for choosing settings. */
  static List<Fold> inner(Design design, int[] pool, CrossValidation outer, long seed) {
    return outer == CrossValidation.PARTICIPANT
            && Design.count(pool, design.participantOf()) >= INNER
        ? innerByParticipant(design, pool, seed)
        : innerByTrial(design, pool, seed);
  }

  static List<Fold> innerByParticipant(Design design, int[] pool, long seed) {
    List<int[]> people = Design.grouped(pool, design.participantOf());
    return dealt(design, pool, shuffled(people, Seeds.random(seed, 0)), INNER);
  }

  static List<Fold> innerByTrial(Design design, int[] pool, long seed) {
    return byTrial(design, pool, INNER, Seeds.random(seed, 0));
  }

  private static List<Fold> byParticipant(Design design, @Nullable Integer folds, Random random) {
    int[] all = design.allRows();
    List<int[]> people = Design.grouped(all, design.participantOf());
    if (people.size() < 2) {
      throw new CannotHoldOut(
          design,
          "has only one participant, " + design.participants().get(0) + ", so none can be held out",
          "use --cv trial");
    }
    if (folds == null) {
      return dealt(design, all, people, people.size());
    }
    checkEnough(design, folds, people.size(), "participants");
    return dealt(design, all, shuffled(people, random), folds);
  }

  private static List<Fold> withinParticipants(
      Design design, @Nullable Integer folds, Random random, Feedback feedback) {
    List<Fold> all = new ArrayList<>();
    List<String> lacks = new ArrayList<>();
    for (int[] person : Design.grouped(design.allRows(), design.participantOf())) {
      String name = design.rows().get(person[0]).participant();
      List<int[]> trials = Design.grouped(person, design.trialOf());
      Optional<String> lack = smallClass(design, person);
      if (lack.isPresent()) {
        lacks.add(name + " has " + lack.get());
      } else if (folds == null) {
        all.addAll(dealt(design, person, trials, trials.size()));
      } else {
        checkEnough(design, folds, trials.size(), "trials of " + name);
        all.addAll(byTrial(design, person, folds, random));
      }
    }
    String need = "holding out trials takes two of each class from one participant";
    if (all.isEmpty()) {
      throw new CannotHoldOut(
          design,
          need + ", but " + Words.some(lacks),
          design.participants().size() > 1
              ? "use --cv participant or --cv pooled"
              : "record more trials");
    }
    lacks.forEach(lack -> feedback.warn(lack + " and is not scored: " + need));
    return all;
  }

  private static List<Fold> pooled(Design design, @Nullable Integer folds, Random random) {
    Optional<String> lack = smallClass(design, design.allRows());
    if (lack.isPresent()) {
      throw new CannotHoldOut(design, "has " + lack.get(), "each class needs at least two");
    }
    if (folds != null) {
      checkEnough(design, folds, design.trialCount(), "trials");
    }
    return byTrial(
        design, design.allRows(), Objects.requireNonNullElse(folds, Split.POOLED_FOLDS), random);
  }

  /** Stratified: the trials are dealt class after class. */
  private static List<Fold> byTrial(Design design, int[] pool, int folds, Random random) {
    List<int[]> trials = shuffled(Design.grouped(pool, design.trialOf()), random);
    trials.sort(Comparator.comparingInt(trial -> design.labelOf()[trial[0]]));
    return dealt(design, pool, trials, folds);
  }

  /** Deals the groups like cards, into at most that many folds. */
  private static List<Fold> dealt(Design design, int[] pool, List<int[]> groups, int folds) {
    List<Fold> dealt = new ArrayList<>();
    for (int fold = 0; fold < Math.min(folds, groups.size()); fold++) {
      int[] test =
          IntStream.iterate(fold, group -> group < groups.size(), group -> group + folds)
              .flatMap(group -> Arrays.stream(groups.get(group)))
              .sorted()
              .toArray();
      dealt.add(Fold.holdingOut(test, pool, design));
    }
    return dealt;
  }

  /** Words for the first class with fewer than two trials among those rows. */
  private static Optional<String> smallClass(Design design, int[] rows) {
    for (int c = 0; c < design.classes().size(); c++) {
      int label = c;
      int[] ofClass = Arrays.stream(rows).filter(row -> design.labelOf()[row] == label).toArray();
      int trials = Design.count(ofClass, design.trialOf());
      if (trials < 2) {
        return Optional.of(Words.count(trials, "trial") + " of '" + design.classes().get(c) + "'");
      }
    }
    return Optional.empty();
  }

  private static void checkEnough(Design design, int folds, int available, String what) {
    if (folds > available) {
      throw new CannotHoldOut(
          design,
          "has " + available + " " + what + ", too few for " + folds + " folds",
          "lower --folds");
    }
  }

  private static List<int[]> shuffled(List<int[]> groups, Random random) {
    List<int[]> copy = new ArrayList<>(groups);
    Collections.shuffle(copy, random);
    return copy;
  }
}
