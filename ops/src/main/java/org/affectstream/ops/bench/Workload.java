package org.affectstream.ops.bench;

import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.evaluation.Training;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Model;
import org.affectstream.core.study.Study;
import org.affectstream.producer.play.Playable;
import org.affectstream.producer.simulate.SimulatedPeople;

/**
 * What a benchmark streams, and the calibrated fbcsp model for it.
 *
 * @param sites on each headset
 * @param rate in Hz
 */
public record Workload(int sites, double rate) {
  /** The ADS1298 headset, which is played by the simulator. Any other workload plays noise. */
  public static final Workload HEADSET = new Workload(8, 512);

  private static final long SEED = 1;
  private static final int PEOPLE = 2;

  public Workload {
    if (sites < 2
        || sites > NoiseSitting.SITES.size()
        || !(rate >= 100 && rate <= 4000 && rate == Math.rint(rate))) {
      throw new InputException(
          "a benchmark takes 2 to "
              + NoiseSitting.SITES.size()
              + " --sites and a whole --rate from 100 to 4000 Hz, got "
              + sites
              + " and "
              + rate);
    }
  }

  Model train() {
    Study study =
        equals(HEADSET)
            ? SimulatedPeople.study(PEOPLE, SEED)
            : new NoiseSitting(sites, rate).study(PEOPLE);
    return Training.train(study, TrainingSettings.defaults(), Feedback.NONE);
  }

  /** Each starts with a baseline of 30 s, and never ends. */
  List<Playable> headsets(int count) {
    if (equals(HEADSET)) {
      return SimulatedPeople.premadeHeadsets(count, SEED);
    }
    NoiseSitting noise = new NoiseSitting(sites, rate);
    return SimulatedPeople.ids("sim", count).stream().map(noise::wornAs).toList();
  }
}
