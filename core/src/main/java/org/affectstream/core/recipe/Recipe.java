package org.affectstream.core.recipe;

import java.util.List;
import java.util.function.UnaryOperator;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.signal.Windowing;

/**
 * A way to get from a window to features. Each is a record of its settings, and works in three
 * steps, so that a study's signal is processed once however many folds there are:
 *
 * <ol>
 *   <li>{@link #measure}: what can be had from one window alone, such as its band covariances;
 *   <li>{@link #calibration}: what the person's own baseline adds;
 *   <li>{@link #fit}: what is learned from labels, on training data only.
 * </ol>
 *
 * <p>The first two and the {@link Extractor} give the same bits on any JDK.
 */
public interface Recipe {
  /** The paper's window and hop. */
  Windowing defaultWindowing();

  /**
   * Those of the available sites that the recipe needs, in the order in which it wants them.
   *
   * @throws InputException naming what is lacking
   */
  List<Site> sitesUsed(List<Site> available);

  /**
   * The recipe as it is to run on signal of this rate or more, for instance without the bands that
   * the rate cannot hold.
   *
   * @throws InputException if it cannot work at that rate, saying what would
   */
  Recipe forRate(double rate, Feedback feedback);

  /** The lowest rate, in Hz, at which {@link #measure} means what it meant in training. */
  double lowestRate();

  /**
   * A flat array whose length does not depend on the window's rate.
   *
   * @param window usable, with a channel for each of the sites used, in their order
   */
  double[] measure(Window window);

  /**
   * What brings one person's measurements to common ground. It returns new arrays of the same
   * shape.
   *
   * @param baseline the measurements of that person's baseline windows; at least one
   */
  UnaryOperator<double[]> calibration(List<double[]> baseline, List<Site> sites);

  /**
   * From one person's measurement to features: {@link #calibration}, then the extractor that this
   * recipe fitted. A recipe may merge the two into a cheaper step that differs only by rounding.
   */
  default UnaryOperator<double[]> calibratedFeatures(
      Extractor extractor, List<double[]> baseline, List<Site> sites) {
    UnaryOperator<double[]> calibration = calibration(baseline, sites);
    return measurement -> extractor.features(calibration.apply(measurement));
  }

  /** Whether {@link #fit} learns from the classes, so that it cannot serve a target of numbers. */
  default boolean needsClasses() {
    return false;
  }

  /** Learns from examples whose rows are measurements. */
  RecipeFit fit(Examples measurements, FitContext context);
}
