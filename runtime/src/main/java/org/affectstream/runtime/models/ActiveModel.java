package org.affectstream.runtime.models;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.affectstream.core.model.Model;
import org.affectstream.schemas.avro.ActivationStep;
import org.jspecify.annotations.Nullable;

/**
 * The models in use under one name. A simulated model never displaces a real one from real
 * sessions, so there can be two.
 *
 * @param participant whose own model it is; null for the general one
 * @param model the newest, which simulated sessions get; null when nothing is left after a rollback
 * @param realModel the newest that learned from real signal, which real sessions get
 * @param history every change, oldest first
 */
public record ActiveModel(
    String name,
    @Nullable String participant,
    @Nullable Model model,
    @Nullable Model realModel,
    List<ActivationStep> history) {
  public @Nullable Model modelFor(boolean simulated) {
    return simulated ? model : realModel;
  }

  public boolean uses(Model other) {
    return inUse().contains(other);
  }

  List<Model> inUse() {
    return Stream.of(model, realModel).filter(Objects::nonNull).distinct().toList();
  }
}
