package org.affectstream.core.recipe.fghanet;

import java.util.OptionalDouble;

/**
 * All that a stage needs to go on from the end of an epoch.
 *
 * @param network the weights as they stand
 * @param kept those of {@link Losses#keptEpoch}
 */
record StageState(Network network, Adam adam, Network kept, Losses losses) {
  static StageState start(int stage, Network network) {
    return new StageState(network, Adam.startingAt(network), network.copy(), Losses.none(stage));
  }

  /** After one more epoch, which has changed the network in place. */
  StageState after(double trainingLoss, OptionalDouble heldOutLoss) {
    Losses next = losses.plus(trainingLoss, heldOutLoss);
    return new StageState(
        network, adam, next.keptEpoch() == next.epochs() ? network.copy() : kept, next);
  }

  boolean finished(int mostEpochs) {
    return losses.epochs() >= mostEpochs
        || losses.epochs() - losses.keptEpoch() >= Schedule.patience(mostEpochs);
  }
}
