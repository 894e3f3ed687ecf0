package org.affectstream.core.classifier;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;

/** A fitted discriminant. In JSON, the field {@code boundary} says which of the two it is. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "boundary")
@JsonSubTypes({
  @JsonSubTypes.Type(value = LinearPredictor.class, name = "linear"),
  @JsonSubTypes.Type(value = QuadraticPredictor.class, name = "quadratic")
})
public sealed interface DiscriminantPredictor extends Predictor
    permits LinearPredictor, QuadraticPredictor {}
