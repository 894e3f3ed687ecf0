package org.affectstream.core.recipe.fghanet;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/**
 * One stage's cross-entropy, in nats, after each of its epochs so far.
 *
 * @param training shape [epochs]: the mean over the epoch's batches
 * @param heldOut likewise, or empty if no trials are held out
 */
record Losses(int stage, double[] training, double[] heldOut) {
  static Losses none(int stage) {
    return new Losses(stage, new double[0], new double[0]);
  }

  int epochs() {
    return training.length;
  }

  /** The epoch whose weights count, from 1: that of the least held-out loss, or else the last. */
  int keptEpoch() {
    int best = 0;
    for (int i = 1; i < heldOut.length; i++) {
      if (heldOut[i] < heldOut[best]) {
        best = i;
      }
    }
    return heldOut.length == 0 ? epochs() : best + 1;
  }

  Losses plus(double trainingLoss, OptionalDouble heldOutLoss) {
    return new Losses(
        stage,
        DoubleStream.concat(Arrays.stream(training), DoubleStream.of(trainingLoss)).toArray(),
        DoubleStream.concat(Arrays.stream(heldOut), heldOutLoss.stream()).toArray());
  }
}
