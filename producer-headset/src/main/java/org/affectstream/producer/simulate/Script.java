package org.affectstream.producer.simulate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.affectstream.core.signal.BaselineSearch;
import org.affectstream.producer.send.Cue;

/** The endless order of a simulated sitting: rest, then rounds of every emotion, shuffled. */
final class Script {
  static final List<Mood> EMOTIONS = List.of(Mood.HAPPY, Mood.NEUTRAL, Mood.SAD);

  /** One mood, from one sample up to another. */
  record Scene(int number, Mood mood, long from, long to) {
    Cue cue() {
      return mood == Mood.RESTING
          ? new Cue(from, to, mood.label(), mood.label(), null)
          : new Cue(from, to, mood.label(), "scene-" + number, mood.valence());
    }
  }

  private final int sceneSeconds;
  private final Random random;
  private final List<Mood> round = new ArrayList<>();
  private Scene scene =
      new Scene(0, Mood.RESTING, 0, (long) BaselineSearch.SECONDS_NEEDED * Brain.RATE);

  Script(long seed, Staging staging) {
    sceneSeconds = staging.sceneSeconds();
    random = new Random(seed);
  }

  Scene scene() {
    return scene;
  }

  void advance() {
    if (round.isEmpty()) {
      round.addAll(EMOTIONS);
      do {
        Collections.shuffle(round, random);
      } while (round.get(0) == scene.mood());
    }
    scene =
        new Scene(
            scene.number() + 1,
            round.remove(0),
            scene.to(),
            scene.to() + (long) sceneSeconds * Brain.RATE);
  }
}
