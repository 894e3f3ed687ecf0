package org.affectstream.core.audience;

import java.util.List;
import org.affectstream.core.model.HeldOutScores;
import org.affectstream.core.model.Model;

/**
 * How an audience responded, scene by scene.
 *
 * @param subject whose sessions these are, such as "room studio"
 * @param participants all whose sessions were looked at
 * @param models those whose results are used; none for a lab without one
 * @param measures those that some scene has, in the order of the table
 * @param notes what could not be measured, and what else a reader should know
 */
public record Findings(
    String subject,
    boolean simulated,
    List<String> participants,
    List<Model> models,
    List<Measure> measures,
    List<Scene> scenes,
    List<Difference> differences,
    List<String> notes) {

  /** Those of this audience whom some model was trained on, going by their ids. */
  public List<String> trainedOn() {
    return participants.stream()
        .filter(id -> models.stream().anyMatch(model -> model.data().participants().contains(id)))
        .toList();
  }

  /** Whether there are models, and each one's held-out interval lies above chance. */
  public boolean modelsBeatChance() {
    return !models.isEmpty()
        && models.stream()
            .allMatch(
                model -> {
                  HeldOutScores score = model.heldOut();
                  return score != null && score.low() > score.chance();
                });
  }
}
