package org.affectstream.core.recipe.fghanet;

import java.util.Collections;
import java.util.List;
import org.affectstream.core.math.Matrices;

/**
 * What one stage minimises: the weighted mean cross-entropy between its output and the targets.
 *
 * @param kernels one for each branch, over that branch's view of the windows
 * @param outputs the length of a temporal filter's output
 * @param targets shape [windows][classes]; each row sums to 1
 * @param weights shape [windows]
 */
record Objective(List<Kernel> kernels, int outputs, double[][] targets, double[] weights) {
  /** ln 1000. Without a cap, one held-out window with an artifact would choose the epoch. */
  private static final double MOST_HELD_OUT_LOSS = 6.907755278982137;

  /** A training batch's loss and its gradient. */
  record Slope(double loss, Network gradient) {}

  /** Also moves the running statistics by {@code trackedShare} towards the batch's. */
  Slope slope(Network network, int[] batch, double trackedShare) {
    Body body = network.body();
    int count = body.branches().size();
    BranchPass[] passes = new BranchPass[count];
    double[][][] energies = new double[count][][];
    Kernel.inParallel(
        count,
        b -> {
          passes[b] = new BranchPass(body.branches().get(b), kernels.get(b), batch);
          passes[b].track(trackedShare, outputs);
          energies[b] = passes[b].energies();
        });
    double[][] z = body.discriminate(List.of(energies));

    DenseLayer byHead = DenseLayer.zeros(targets[0].length, body.features());
    double[][] byZ = Rows.zerosLike(z);
    double loss = backThroughHead(network.head(), batch, z, byHead, byZ);

    double[] byW = new double[body.w().length];
    List<double[][]> byEnergies =
        body.mirrored()
            ? List.of(backThroughW(body.w(), energies[0], byZ, byW), byZ)
            : Collections.singletonList(byZ);
    Branch[] byBranch = new Branch[count];
    Kernel.inParallel(count, b -> byBranch[b] = passes[b].backward(byEnergies.get(b)));
    return new Slope(loss, new Network(new Body(List.of(byBranch), byW), byHead));
  }

  /** Fills the head's and z's gradients, and returns the loss. */
  private double backThroughHead(
      DenseLayer head, int[] batch, double[][] z, DenseLayer byHead, double[][] byZ) {
    double total = totalWeight(batch);
    double loss = 0;
    for (int n = 0; n < batch.length; n++) {
      double share = weights[batch[n]] / total;
      double[] logs = head.logProbabilities(z[n]);
      loss += share * crossEntropy(targets[batch[n]], logs);
      for (int c = 0; c < logs.length; c++) {
        double byScore = share * (StrictMath.exp(logs[c]) - targets[batch[n]][c]);
        byHead.bias()[c] += byScore;
        Matrices.addScaled(byHead.weights()[c], byScore, z[n]);
        Matrices.addScaled(byZ[n], byScore, head.weights()[c]);
      }
    }
    return loss;
  }

  /** Fills w's gradient, and returns p's. */
  private static double[][] backThroughW(double[] w, double[][] p, double[][] byZ, double[] byW) {
    double[][] byP = Rows.zerosLike(p);
    for (int n = 0; n < p.length; n++) {
      for (int i = 0; i < w.length; i++) {
        byW[i] -= byZ[n][i] * p[n][i];
        byP[n][i] = -byZ[n][i] * w[i];
      }
    }
    return byP;
  }

  /** The loss outside training, with each window's capped. */
  double heldOutLoss(Network network, int[] windows, int batchSize) {
    double loss = 0;
    for (int[] batch : Batches.of(windows, batchSize)) {
      double[][] z = network.body().z(kernels, batch);
      for (int n = 0; n < batch.length; n++) {
        double own = crossEntropy(targets[batch[n]], network.head().logProbabilities(z[n]));
        loss += weights[batch[n]] * Math.min(own, MOST_HELD_OUT_LOSS);
      }
    }
    return loss / totalWeight(windows);
  }

  private double totalWeight(int[] windows) {
    double total = 0;
    for (int window : windows) {
      total += weights[window];
    }
    return total;
  }

  private static double crossEntropy(double[] target, double[] logProbabilities) {
    double loss = 0;
    for (int c = 0; c < target.length; c++) {
      loss -= target[c] * logProbabilities[c];
    }
    return loss;
  }
}
