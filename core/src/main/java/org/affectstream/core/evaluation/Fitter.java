package org.affectstream.core.evaluation;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.classifier.Classifier;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.classifier.FeatureSelection;
import org.affectstream.core.classifier.Predictor;
import org.affectstream.core.classifier.Ridge;
import org.affectstream.core.classifier.Scaler;
import org.affectstream.core.model.Fitted;
import org.affectstream.core.model.Inputs;
import org.affectstream.core.model.Learning;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.model.Named;
import org.affectstream.core.model.TargetRange;
import org.affectstream.core.recipe.Extractor;
import org.affectstream.core.recipe.FitContext;
import org.affectstream.core.recipe.RecipeFit;
import org.jspecify.annotations.Nullable;

/**
 * Fits everything that is learned from labels, on the given rows and nothing else. Folds, inner
 * folds and the final model all come from here.
 *
 * @param cv what the model is for, and so what inner folds hold out
 */
record Fitter(MeasuredStudy data, Learning learning, CrossValidation cv, Feedback feedback) {
  /** A fitted recipe, with its training windows as standardised features. */
  record Extracted(Extractor extractor, Scaler scaler, Examples scaled) {
    Inputs inputs(FeatureSelection selection, Feedback feedback) {
      boolean all = selection.equals(FeatureSelection.NONE);
      return new Inputs(scaler, all ? null : selection.choose(scaled, feedback));
    }

    Examples selectedBy(Inputs inputs) {
      return scaled.map(new Inputs(null, inputs.selected())::of);
    }
  }

  Fitted fit(int[] rows) {
    return fit(rows, choose(rows));
  }

  /** The classifier's settings and the selection; null for a recipe's own predictor. */
  Tuning.@Nullable Candidate choose(int[] rows) {
    Named<Classifier> classifier = learning.classifier();
    return classifier == null ? null : new Tuning(this, classifier.settings()).choose(rows);
  }

  Fitted fit(int[] rows, Tuning.@Nullable Candidate chosen) {
    Ridge ridge = learning.ridge();
    if (ridge != null) {
      return regress(rows, ridge);
    }
    Named<Classifier> classifier = learning.classifier();
    if (classifier == null || chosen == null) {
      RecipeFit fit = fitRecipe(data.examples(rows));
      Predictor own = fit.ownPredictor();
      if (own == null) {
        throw new InputException(data.measuring().recipe().name() + " needs a --classifier");
      }
      return new Fitted(fit.extractor(), Inputs.UNCHANGED, null, own);
    }
    Extracted extracted = extract(rows);
    Inputs inputs = extracted.inputs(chosen.selection(), feedback);
    Predictor predictor =
        chosen.classifier().fit(extracted.selectedBy(inputs), learning.seed(), feedback);
    return new Fitted(
        extracted.extractor(), inputs, classifier.with(chosen.classifier()), predictor);
  }

  private Fitted regress(int[] rows, Ridge ridge) {
    Extracted extracted = extract(rows);
    double[] targets = data.values(rows);
    DoubleSummaryStatistics range = Arrays.stream(targets).summaryStatistics();
    return new Fitted(
        extracted.extractor(),
        new Inputs(extracted.scaler(), null),
        null,
        ridge.fit(extracted.scaled().rows(), targets),
        new TargetRange(range.getMin(), range.getAverage(), range.getMax()));
  }

  Extracted extract(int[] rows) {
    Examples measurements = data.examples(rows);
    Extractor extractor = fitRecipe(measurements).extractor();
    Examples features = measurements.map(extractor::features);
    Scaler scaler = Scaler.fit(features);
    return new Extracted(extractor, scaler, features.map(scaler::apply));
  }

  private RecipeFit fitRecipe(Examples measurements) {
    Measuring measuring = data.measuring();
    FitContext context =
        new FitContext(
            measuring.measuredSites(), data.design().classes(), learning.seed(), feedback);
    return measuring.recipe().settings().fit(measurements, context);
  }
}
