package org.affectstream.producer.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.producer.play.Playable;
import org.affectstream.producer.play.Take;

/** Made-up people, to train on and to stream. Those of the study are never among those streamed. */
public final class SimulatedPeople {
  public static final int MOST_HEADSETS = 10_000;

  private static final int PREMADE_PEOPLE = 16;

  private record PremadeHeadset(String headset, PremadeSitting sitting) implements Playable {
    @Override
    public Take nextTake() {
      return sitting.endlessTake(headset);
    }
  }

  private SimulatedPeople() {}

  /** For each person a baseline of 30 s, and three trials of 6 s each of happy, neutral and sad. */
  public static Study study(int people, long seed) {
    return study(people, seed, Staging.PLAIN);
  }

  public static Study study(int people, long seed, Staging staging) {
    List<Trial> rows = new ArrayList<>();
    for (String participant : ids("sim-study", people)) {
      rows.addAll(new PremadeSitting(participant, seed, staging).rows());
    }
    return new Study("simulated study", rows);
  }

  /** Headsets sim-1, sim-2 and so on, each worn by a participant of the same name. */
  public static List<SimulatedHeadset> headsets(int count, long seed) {
    return headsets(count, seed, Staging.PLAIN);
  }

  public static List<SimulatedHeadset> headsets(int count, long seed, Staging staging) {
    return ids("sim", count).stream()
        .map(id -> new SimulatedHeadset(id, id, seed, staging))
        .toList();
  }

  /**
   * For load tests: headsets that share a few people's signal, made beforehand and repeated, so
   * that playing them costs next to nothing. They send no trials but the baseline.
   */
  public static List<Playable> premadeHeadsets(int count, long seed) {
    List<String> ids = ids("sim", count);
    List<PremadeSitting> sittings =
        ids.stream()
            .limit(PREMADE_PEOPLE)
            .map(id -> new PremadeSitting(id, seed, Staging.PLAIN))
            .toList();
    return IntStream.range(0, count)
        .<Playable>mapToObj(i -> new PremadeHeadset(ids.get(i), sittings.get(i % sittings.size())))
        .toList();
  }

  /** STEM-1 to STEM-count, padded with zeros so that they sort. */
  public static List<String> ids(String stem, int count) {
    if (count < 1 || count > MOST_HEADSETS) {
      throw new InputException("--headsets must be from 1 to " + MOST_HEADSETS + ", got " + count);
    }
    String pattern = "%s-%0" + Integer.toString(count).length() + "d";
    return IntStream.rangeClosed(1, count)
        .mapToObj(i -> String.format(Locale.ROOT, pattern, stem, i))
        .toList();
  }

  static long seedOf(String participant, long seed) {
    return new SplittableRandom(seed).nextLong() + participant.hashCode();
  }
}
