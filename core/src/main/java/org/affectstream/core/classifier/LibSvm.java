package org.affectstream.core.classifier;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import libsvm.svm;
import libsvm.svm_model;
import libsvm.svm_node;
import libsvm.svm_parameter;
import libsvm.svm_problem;

/**
 * Trains one two-class machine with LIBSVM.
 *
 * <p>Design note. LIBSVM's own probabilities are not used: they split trials between folds, and
 * draw on one random generator shared by all threads. Without them its training is deterministic
 * and thread-safe. Its limit of ten million iterations cannot be set, and a large cost on
 * overlapping classes runs into it after minutes. It does report progress every thousand iterations
 * or so, and that report is where a fit that has spent its budget is stopped.
 */
final class LibSvm {
  /**
   * The decision is Σ coefficient × similarity + offset: positive for the class asked for.
   *
   * @param vectors shape [support vectors][columns]; the examples' own arrays
   * @param coefficients shape [support vectors]
   */
  record Solution(Svm settings, double[][] vectors, double[] coefficients, double offset) {
    double decision(double[] row) {
      double sum = offset;
      for (int i = 0; i < vectors.length; i++) {
        sum += coefficients[i] * settings.similarity(vectors[i], row);
      }
      return sum;
    }
  }

  private static final class OverBudget extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private static final int CACHE_MEGABYTES = 64;
  private static final int LEAST_BUDGET = 200;
  private static final ThreadLocal<AtomicInteger> REPORTS_LEFT = new ThreadLocal<>();

  static {
    svm.svm_set_print_string_function(
        report -> {
          AtomicInteger left = REPORTS_LEFT.get();
          if (left != null && report.equals(".") && left.decrementAndGet() < 0) {
            throw new OverBudget();
          }
        });
  }

  private LibSvm() {}

  /** Empty if it does not converge. The examples hold two classes, {@code positive} among them. */
  static Optional<Solution> train(Svm settings, Examples examples, int positive) {
    REPORTS_LEFT.set(new AtomicInteger(LEAST_BUDGET + examples.size() / 10));
    try {
      svm_model model =
          svm.svm_train(problem(examples, positive), parameters(settings, examples, positive));
      double sign = model.label[0];
      double[][] vectors =
          Arrays.stream(model.sv_indices)
              .mapToObj(i -> examples.rows()[i - 1])
              .toArray(double[][]::new);
      double[] coefficients = Vectors.scaled(sign, model.sv_coef[0]);
      double offset = -sign * model.rho[0];
      return Double.isFinite(offset + Vectors.sum(coefficients))
          ? Optional.of(new Solution(settings, vectors, coefficients, offset))
          : Optional.empty();
    } catch (OverBudget e) {
      return Optional.empty();
    } finally {
      REPORTS_LEFT.remove();
    }
  }

  private static svm_problem problem(Examples examples, int positive) {
    svm_problem problem = new svm_problem();
    problem.l = examples.size();
    problem.y = Arrays.stream(examples.labels()).mapToDouble(k -> k == positive ? 1 : -1).toArray();
    problem.x = Arrays.stream(examples.rows()).map(LibSvm::nodes).toArray(svm_node[][]::new);
    return problem;
  }

  private static svm_node[] nodes(double[] row) {
    svm_node[] nodes = new svm_node[row.length];
    for (int j = 0; j < row.length; j++) {
      nodes[j] = new svm_node();
      nodes[j].index = j + 1;
      nodes[j].value = row[j];
    }
    return nodes;
  }

  private static svm_parameter parameters(Svm settings, Examples examples, int positive) {
    svm_parameter parameters = new svm_parameter();
    boolean linear = settings.kernel() == Svm.Kernel.LINEAR;
    parameters.svm_type = svm_parameter.C_SVC;
    // LIBSVM's linear kernel takes no scale; its polynomial of degree 1 does.
    parameters.kernel_type =
        settings.kernel() == Svm.Kernel.GAUSSIAN ? svm_parameter.RBF : svm_parameter.POLY;
    parameters.degree = linear ? 1 : settings.degree();
    parameters.coef0 = linear ? 0 : 1;
    parameters.gamma = settings.gamma(examples.columns());
    parameters.C = settings.c();
    parameters.eps = 1e-3;
    parameters.shrinking = 1;
    parameters.cache_size = CACHE_MEGABYTES;
    int positives = examples.classSizes()[positive];
    parameters.nr_weight = 2;
    parameters.weight_label = new int[] {1, -1};
    parameters.weight = Balance.classWeights(new int[] {positives, examples.size() - positives});
    return parameters;
  }
}
