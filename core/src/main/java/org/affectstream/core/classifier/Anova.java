package org.affectstream.core.classifier;

import java.util.List;
import org.hipparchus.special.Beta;

/**
 * One-way analysis of variance of each feature by class, as SciPy's {@code f_oneway}. A constant
 * feature has F = 0 and p = 1.
 *
 * @param f shape [columns]; infinite for a feature that varies between the classes only
 * @param p shape [columns]
 */
record Anova(double[] f, double[] p) {
  static Anova of(Examples examples) {
    List<Moments> classes = Moments.perClass(examples);
    double[] grandMean = Moments.of(examples.rows(), examples.columns()).mean();
    double betweenFreedom = Balance.seenCount(examples) - 1;
    double withinFreedom = examples.size() - betweenFreedom - 1;
    double[] f = new double[examples.columns()];
    double[] p = new double[f.length];
    for (int j = 0; j < f.length; j++) {
      double between = 0;
      double within = 0;
      for (Moments moments : classes) {
        double offset = moments.mean()[j] - grandMean[j];
        between += moments.count() * offset * offset;
        within += moments.count() * moments.variance()[j];
      }
      if (between == 0 || betweenFreedom == 0 || withinFreedom == 0) {
        p[j] = 1;
      } else {
        f[j] = (between / betweenFreedom) / (within / withinFreedom);
        p[j] =
            Beta.regularizedBeta(
                within / (within + between), withinFreedom / 2, betweenFreedom / 2);
      }
    }
    return new Anova(f, p);
  }
}
