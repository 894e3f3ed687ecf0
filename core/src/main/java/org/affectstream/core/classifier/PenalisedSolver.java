package org.affectstream.core.classifier;

/** Minimises a logistic loss plus a penalty. Each call starts from the previous one's answer. */
interface PenalisedSolver {
  /**
   * The first point whose {@link ElasticNet#violation} is within tolerance, or the last reached.
   */
  LogisticLoss.Point minimise(ElasticNet penalty, double tolerance);
}
