package org.affectstream.core.evaluation;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.jspecify.annotations.Nullable;

/**
 * The gate's verdict on one candidate, and the figures behind it. It is stored as JSON.
 *
 * @param version of this JSON
 * @param objections why it was refused; empty if it passed
 * @param candidate the model's id
 * @param fingerprint of the data that it was judged on
 * @param simulated whether that data was made up
 * @param heldOut what the folds held out, in words
 * @param scores null if the data was too small to hold anything out
 */
public record GateEvidence(
    int version,
    boolean passed,
    List<String> objections,
    String candidate,
    String fingerprint,
    boolean simulated,
    String heldOut,
    int participants,
    int trials,
    @Nullable Scores scores) {
  static final int VERSION = 1;

  /**
   * The candidate's figures.
   *
   * @param balancedAccuracy on held-out data; a model of a number has {@code correlation} instead
   * @param refitted whether its method was refitted in each fold, because it had seen the data
   * @param ownWeights the balanced accuracy of the candidate itself; flattering if it had seen it
   * @param permutation null if it was refused before the shuffles; they stop once it cannot pass
   * @param active null if there was none to compare with
   */
  public record Scores(
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double balancedAccuracy,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double correlation,
      double chance,
      int folds,
      boolean refitted,
      double ownWeights,
      @Nullable Permutation permutation,
      @Nullable Active active) {}

  /** The active model on the same folds. */
  public record Active(
      String id,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double balancedAccuracy,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double correlation,
      int foldsRefitted) {}

  public GateEvidence {
    objections = List.copyOf(objections);
  }

  public static GateEvidence parse(String json) {
    try {
      int version = Json.MAPPER.readTree(json).path("version").asInt();
      if (version > VERSION) {
        throw new InputException(
            "the gate's evidence has version "
                + version
                + ", from a newer affectstream; this one reads up to "
                + VERSION);
      }
      return Json.MAPPER.readValue(json, GateEvidence.class);
    } catch (JsonProcessingException e) {
      throw new InputException("the gate's evidence is damaged", e);
    }
  }

  public String json() {
    return Json.line(this);
  }

  /** The verdict and its numbers, in a few lines. */
  public String text() {
    List<String> lines = new ArrayList<>();
    lines.add("Model " + candidate + (passed ? " passes the gate." : " is refused by the gate:"));
    objections.forEach(objection -> lines.add("  - " + objection));
    lines.add(
        "Data       "
            + Words.count(participants, "participant")
            + ", "
            + Words.count(trials, "trial")
            + (simulated ? " (simulated)" : "")
            + "; held out: "
            + heldOut);
    if (scores != null) {
      lines.addAll(text(scores));
    }
    return String.join("\n", lines);
  }

  private static String named(@Nullable Double balancedAccuracy, @Nullable Double correlation) {
    return correlation != null
        ? "correlation " + Words.score(correlation)
        : "balanced accuracy " + Words.score(Objects.requireNonNull(balancedAccuracy));
  }

  private static List<String> text(Scores scores) {
    List<String> lines = new ArrayList<>();
    lines.add(
        "Candidate  "
            + named(scores.balancedAccuracy, scores.correlation)
            + ", chance "
            + Words.score(scores.chance)
            + (scores.refitted ? " (refitted in each fold)" : " (on data that is new to it)"));
    Active active = scores.active;
    if (active != null) {
      lines.add(
          "Active     "
              + named(active.balancedAccuracy, active.correlation)
              + " ("
              + active.id
              + ", refitted in "
              + active.foldsRefitted
              + " of "
              + scores.folds
              + " folds)");
    }
    Permutation shuffles = scores.permutation;
    if (shuffles != null) {
      lines.add(
          String.format(
              Locale.ROOT,
              "Shuffles   p = %.3g: %d of %d scored as well",
              shuffles.p(),
              shuffles.asGood(),
              shuffles.permutations()));
    }
    return lines;
  }
}
