package org.affectstream.core.classifier;

/**
 * A classifier as users name it.
 *
 * @param defaults its settings when none are given
 * @param predictor the type as which its fitted form is read from a model file
 */
public record ClassifierKind(
    String name, String description, Classifier defaults, Class<? extends Predictor> predictor) {}
