package org.affectstream.core.model;

import java.util.List;

/**
 * What a model was fitted to.
 *
 * @param study the table's or the archive's name, without its folder
 * @param target the column that gave the classes
 * @param recordings file names without their folders, or session ids
 * @param windows the usable ones
 * @param fingerprint a hash of the rows' participants, labels and samples on the model's sites
 * @param simulated whether any of the signal was made up
 */
public record TrainingData(
    String study,
    String target,
    List<String> participants,
    List<String> recordings,
    int trials,
    int windows,
    String fingerprint,
    boolean simulated) {
  public TrainingData {
    participants = List.copyOf(participants);
    recordings = List.copyOf(recordings);
  }
}
