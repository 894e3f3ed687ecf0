package org.affectstream.core.classifier;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;

/**
 * Which features reach the classifier.
 *
 * @param keep how many of the best to keep; 0 for no limit
 * @param below for ANOVA, keep only features whose p is below this; 1 for no limit
 */
public record FeatureSelection(Method method, int keep, double below) {
  public static final FeatureSelection NONE = new FeatureSelection(Method.NONE, 0, 1);

  /** How features are ranked. */
  public enum Method implements Choice {
    NONE,
    MUTUAL_INFORMATION,
    ANOVA
  }

  public FeatureSelection {
    Check.given("feature selection: method", method);
    Check.that(keep >= 0, "feature selection: cannot keep " + keep + " features");
    Check.that(
        below > 0 && below <= 1,
        "feature selection: p must be above 0 and at most 1, got " + below);
    Check.that(below == 1 || method == Method.ANOVA, "feature selection: only ANOVA has a p-value");
    Check.that(
        keep == 0 || method != Method.NONE, "feature selection: keeping the best needs a method");
  }

  public static FeatureSelection byMutualInformation(int keep) {
    Check.that(keep > 0, "feature selection: must keep at least 1 feature, got " + keep);
    return new FeatureSelection(Method.MUTUAL_INFORMATION, keep, 1);
  }

  public static FeatureSelection byAnova(int keep) {
    Check.that(keep > 0, "feature selection: must keep at least 1 feature, got " + keep);
    return new FeatureSelection(Method.ANOVA, keep, 1);
  }

  public static FeatureSelection byAnovaBelow(double p) {
    return new FeatureSelection(Method.ANOVA, 0, p);
  }

  /** The columns to keep, in rising order; at least one. */
  public int[] choose(Examples examples) {
    return choose(examples, Feedback.NONE);
  }

  /** As {@link #choose(Examples)}, with a warning when no feature passes and the best is kept. */
  public int[] choose(Examples examples, Feedback feedback) {
    int limit = keep == 0 ? examples.columns() : keep;
    return switch (method) {
      case NONE -> IntStream.range(0, examples.columns()).toArray();
      case MUTUAL_INFORMATION -> best(MutualInformation.of(examples), limit);
      case ANOVA -> {
        Anova anova = Anova.of(examples);
        long passing = Arrays.stream(anova.p()).filter(p -> p < below || below == 1).count();
        if (passing == 0) {
          feedback.warn("no feature has an ANOVA p below " + below + "; the best one is kept");
        }
        yield best(anova.f(), Math.max(1, Math.min(limit, passing)));
      }
    };
  }

  private static int[] best(double[] scores, long count) {
    return IntStream.range(0, scores.length)
        .boxed()
        .sorted(Comparator.comparingDouble(j -> -scores[j]))
        .limit(count)
        .mapToInt(Integer::intValue)
        .sorted()
        .toArray();
  }
}
