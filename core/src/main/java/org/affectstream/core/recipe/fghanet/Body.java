package org.affectstream.core.recipe.fghanet;

import java.util.ArrayList;
import java.util.List;

/**
 * The layers that give z: one branch, whose energies are z, or both with the asymmetry
 * discriminator, {@code z = q - w * p}.
 *
 * @param branches the original's and then the mirror's, or one alone
 * @param w shape [features]; empty with one branch
 */
record Body(List<Branch> branches, double[] w) {
  static Body of(Branch only) {
    return new Body(List.of(only), new double[0]);
  }

  /** w starts at 0, so that its sign is wholly learned. */
  static Body of(Branch original, Branch mirror) {
    return new Body(List.of(original, mirror), new double[original.filters().features()]);
  }

  Branch first() {
    return branches.get(0);
  }

  boolean mirrored() {
    return branches.size() == 2;
  }

  int features() {
    return first().filters().features();
  }

  Body copy() {
    return new Body(branches.stream().map(Branch::copy).toList(), w.clone());
  }

  /** Shape [windows][features], outside training, from shape [windows][sites][samples]. */
  double[][] z(float[][][] signal, int[] mirrorOrder) {
    List<Kernel> kernels =
        List.of(
            new LagKernel(signal, false),
            new LagKernel(Views.mirrored(signal, mirrorOrder), false));
    return Batches.map(signal.length, batch -> z(kernels, batch));
  }

  /** Shape [batch][features], outside training; each branch reads the kernel of its place. */
  double[][] z(List<Kernel> kernels, int[] batch) {
    List<double[][]> energies = new ArrayList<>();
    for (int b = 0; b < branches.size(); b++) {
      Branch branch = branches.get(b);
      energies.add(branch.energies(kernels.get(b).forward(branch.filters(), batch)));
    }
    return discriminate(energies);
  }

  /** z from each branch's energies, all of shape [batch][features]. */
  double[][] discriminate(List<double[][]> energies) {
    double[][] p = energies.get(0);
    if (!mirrored()) {
      return p;
    }
    double[][] q = energies.get(1);
    double[][] z = new double[p.length][w.length];
    for (int n = 0; n < z.length; n++) {
      for (int i = 0; i < w.length; i++) {
        z[n][i] = q[n][i] - w[i] * p[n][i];
      }
    }
    return z;
  }
}
