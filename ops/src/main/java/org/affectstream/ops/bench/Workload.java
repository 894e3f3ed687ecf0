package org.affectstream.ops.bench;

import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.evaluation.Training;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Model;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.producer.play.Playable;
import org.affectstream.producer.simulate.SimulatedPeople;

/**
 * What a benchmark streams, and the calibrated fbcsp model for it.
 *
 * @param sites on each headset
 * @param rate in Hz
 * @param classes 2 gives the published method's 96 features on 8 sites, and 3 gives 288
 */
public record Workload(int sites, double rate, int classes) {
  /** The ADS1298 headset, which is played by the simulator. Any other workload plays noise. */
  public static final Workload HEADSET = new Workload(8, 512, 2);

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
    if (classes != 2 && classes != 3) {
      throw new InputException("--classes must be 2 or 3, got " + classes);
    }
  }

  Model train() {
    Study study =
        isTheHeadset()
            ? SimulatedPeople.study(PEOPLE, SEED)
            : new NoiseSitting(sites, rate).study(PEOPLE);
    List<Trial> rows =
        study.rows().stream()
            .filter(row -> classes == 3 || !row.label().equals("neutral"))
            .toList();
    return Training.train(
        new Study(study.name(), rows), TrainingSettings.defaults(), Feedback.NONE);
  }

  private boolean isTheHeadset() {
    return sites == HEADSET.sites && rate == HEADSET.rate;
  }

  /** Each starts with a baseline of 30 s, and never ends. */
  List<Playable> headsets(int count) {
    if (isTheHeadset()) {
      return SimulatedPeople.premadeHeadsets(count, SEED);
    }
    NoiseSitting noise = new NoiseSitting(sites, rate);
    return SimulatedPeople.ids("sim", count).stream().map(noise::wornAs).toList();
  }
}
