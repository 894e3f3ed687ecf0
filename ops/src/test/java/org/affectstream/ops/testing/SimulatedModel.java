package org.affectstream.ops.testing;

import org.affectstream.core.base.Feedback;
import org.affectstream.core.evaluation.SafeguardSettings;
import org.affectstream.core.evaluation.Training;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Model;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.affectstream.runtime.models.ActivationAction;
import org.affectstream.runtime.models.ModelPublisher;
import org.affectstream.schemas.ClientSettings;

/** A calibrated model of simulated people, trained once for all tests of this JVM. */
public final class SimulatedModel {
  private static final Model MODEL =
      Training.train(SimulatedPeople.study(3, 1), TrainingSettings.defaults(), Feedback.NONE);

  private SimulatedModel() {}

  public static Model activateOn(ClientSettings settings) {
    return activate(MODEL, settings);
  }

  /** For signal that is nothing like EEG, such as the examples' sine. */
  public static Model activateUnscreenedOn(ClientSettings settings) {
    TrainingSettings unscreened =
        TrainingSettings.builder().safeguards(new SafeguardSettings(true, false, 4)).build();
    return activate(
        Training.train(SimulatedPeople.study(2, 1), unscreened, Feedback.NONE), settings);
  }

  private static Model activate(Model model, ClientSettings settings) {
    try (ModelPublisher publisher = new ModelPublisher(settings)) {
      publisher.publish(model);
      publisher.activate(model, ActivationAction.ACTIVATED, "");
    }
    return model;
  }
}
