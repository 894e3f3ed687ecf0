package org.affectstream.core.model;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.jspecify.annotations.Nullable;

/**
 * All that a model file holds but for its format, version and id.
 *
 * @param name what the model is for, such as "valence"; one model is active under each name
 * @param participant whose own model it is; null for a general one
 * @param valences shape [classes], from -1 to 1; empty when the classes have none. A model of a
 *     number has no classes, and these are the valences of its least and its largest value
 * @param heldOut null when the study was too small to hold anything out
 * @param safeguards a file of version 1 has none
 */
public record ModelContent(
    String name,
    @Nullable String participant,
    List<String> classes,
    List<Double> valences,
    TrainingData data,
    @Nullable HeldOutScores heldOut,
    Measuring measuring,
    Learning learning,
    Fitted fitted,
    Safeguards safeguards) {
  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}._-]{0,63}");

  public ModelContent {
    checkName(name);
    safeguards = Objects.requireNonNullElse(safeguards, Safeguards.NONE);
    if (participant != null) {
      Limits.checkId("participant", participant);
    }
    classes = List.copyOf(classes);
    valences = List.copyOf(valences);
    boolean regresses = fitted != null && fitted.range() != null;
    if (regresses
        ? !classes.isEmpty()
        : classes.size() < 2 || Set.copyOf(classes).size() != classes.size()) {
      throw new InputException("a model needs two or more different classes, got " + classes);
    }
    if (!valences.isEmpty()
        && (valences.size() != (regresses ? 2 : classes.size())
            || !valences.stream().allMatch(valence -> Math.abs(valence) <= 1))) {
      throw new InputException(
          "each of the classes " + classes + " needs a valence from -1 to 1, got " + valences);
    }
  }

  /** Returns the name if it is fit for a model. */
  public static String checkName(String name) {
    if (!NAME.matcher(name).matches()) {
      throw new InputException(
          "a model's name has 1 to 64 letters, digits, dots, dashes or underscores, and starts with"
              + " a letter or digit; got '"
              + name
              + "'");
    }
    return name;
  }
}
