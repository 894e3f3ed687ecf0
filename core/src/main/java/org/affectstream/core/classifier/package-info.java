/**
 * From features to class probabilities. Each classifier is a record of its settings, listed in
 * {@code Classifiers}, and fits a predictor that JSON holds exactly.
 */
package org.affectstream.core.classifier;
