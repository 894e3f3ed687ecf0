package org.affectstream.core.model;

import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import java.util.List;
import org.affectstream.core.classifier.Classifier;
import org.affectstream.core.classifier.FeatureSelection;
import org.affectstream.core.classifier.Ridge;
import org.jspecify.annotations.Nullable;

/**
 * How measurements are learned from. With {@link Measuring}, it is all that is needed to fit the
 * same model to other data.
 *
 * @param classifier null for a recipe that brings its own predictor
 * @param selections none to keep every feature; of several, inner folds choose one
 * @param tune whether inner folds choose among the classifier's candidate settings
 * @param numeric null for a target of classes
 */
public record Learning(
    @JsonDeserialize(using = Parts.ClassifierReader.class) @Nullable Named<Classifier> classifier,
    List<FeatureSelection> selections,
    boolean tune,
    long seed,
    @Nullable NumericTarget numeric) {
  public Learning {
    selections = List.copyOf(selections);
  }

  /** Null unless the target is estimated as a number. */
  public @Nullable Ridge ridge() {
    return numeric == null ? null : numeric.ridge();
  }

  public boolean regresses() {
    return ridge() != null;
  }
}
