package org.affectstream.runtime.models;

import java.util.List;
import org.affectstream.core.model.Model;
import org.affectstream.schemas.avro.ActivationStep;
import org.jspecify.annotations.Nullable;

/**
 * The model in use under one name.
 *
 * @param participant whose own model it is; null for the general one
 * @param model null when nothing is left after a rollback
 * @param history every change, oldest first
 */
public record ActiveModel(
    String name,
    @Nullable String participant,
    @Nullable Model model,
    List<ActivationStep> history) {}
