package org.affectstream.producer.simulate;

import org.affectstream.core.study.Trial;

/** What a simulated person feels. */
enum Mood {
  RESTING(Trial.BASELINE, 0),
  HAPPY("happy", 1),
  NEUTRAL("neutral", 0),
  SAD("sad", -1);

  private final String label;
  private final double valence;

  Mood(String label, double valence) {
    this.label = label;
    this.valence = valence;
  }

  String label() {
    return label;
  }

  double valence() {
    return valence;
  }
}
