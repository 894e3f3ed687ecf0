package org.affectstream.web.library;

import java.util.List;
import org.affectstream.core.model.HeldOutScores;
import org.affectstream.core.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * A published model, as the API gives it.
 *
 * @param participant whose own model it is; null for a general one
 * @param heldOut null when nothing could be held out
 */
public record ModelCard(
    String id,
    String name,
    @Nullable String participant,
    String recipe,
    String classifier,
    List<String> classes,
    boolean simulated,
    @Nullable HeldOutScores heldOut,
    int participants,
    int trials) {

  public static ModelCard of(Model model) {
    return new ModelCard(
        model.id(),
        model.name(),
        model.participant(),
        model.recipeName(),
        model.classifierName(),
        model.classes(),
        model.simulated(),
        model.heldOut(),
        model.data().participants().size(),
        model.data().trials());
  }
}
