package org.affectstream.ops.cli.live;

import java.util.List;
import java.util.Locale;
import org.affectstream.core.model.Evidence;
import org.affectstream.core.model.HeldOutScores;
import org.affectstream.core.model.Model;
import org.affectstream.core.signal.Site;
import org.affectstream.runtime.models.ModelRegistry;
import org.jspecify.annotations.Nullable;

/** A published model, as {@code models list --json} prints it. */
record ModelSummary(
    String id,
    String name,
    @Nullable String participant,
    boolean active,
    String recipe,
    String classifier,
    List<String> classes,
    List<Site> sites,
    boolean simulated,
    @Nullable HeldOutScores heldOut,
    Evidence evidence,
    String published) {
  static ModelSummary of(ModelRegistry.Published published, ModelRegistry registry) {
    Model model = published.model();
    return new ModelSummary(
        model.id(),
        model.name(),
        model.participant(),
        registry.isActive(model),
        model.recipeName(),
        model.classifierName(),
        model.classes(),
        model.sites(),
        model.simulated(),
        model.heldOut(),
        model.evidence(),
        published.time().toString());
  }

  /** The held-out score beside chance, in words. */
  static String score(@Nullable HeldOutScores scores) {
    if (scores == null) {
      return "no held-out score";
    }
    String heldOut =
        switch (scores.cv()) {
          case "participant" -> "held-out people";
          case "trial" -> "held-out trials of the same people";
          default -> "pooled trials, which is no cross-person figure";
        };
    return String.format(
        Locale.ROOT,
        "%s %.3f (95 %% interval %.3f%s%.3f, chance %.3f) on %s",
        scores.scoreName(),
        scores.score(),
        scores.low(),
        scores.low() < 0 ? " to " : "-",
        scores.high(),
        scores.chance(),
        heldOut);
  }
}
