package org.affectstream.analysis.scenes;

import org.affectstream.core.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * How the scenes are to be measured.
 *
 * @param room null for the sessions of every room, and of none
 * @param model to apply throughout; null for the archived results
 * @param modelName whose archived results to use; null for "valence", or else the first with any
 * @param byLabel whether trials go by their label, even if they name their stimulus
 * @param simulated whether to use the simulated sessions even though there are real ones
 */
public record SceneOptions(
    @Nullable String room,
    @Nullable Model model,
    @Nullable String modelName,
    boolean byLabel,
    boolean simulated) {

  public static SceneOptions ofRoom(@Nullable String room) {
    return new SceneOptions(room, null, null, false, false);
  }
}
