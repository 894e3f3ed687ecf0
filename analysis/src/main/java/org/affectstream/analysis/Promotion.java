package org.affectstream.analysis;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.evaluation.Gate;
import org.affectstream.core.evaluation.GateEvidence;
import org.affectstream.core.model.Learning;
import org.affectstream.core.model.Model;
import org.affectstream.core.study.Study;
import org.affectstream.runtime.models.ActivationAction;
import org.affectstream.runtime.models.ModelCatalog;
import org.affectstream.runtime.models.ModelPublisher;
import org.affectstream.runtime.models.ModelRegistry;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.store.Archive;
import org.affectstream.store.folder.FolderLock;
import org.affectstream.store.label.StudyOptions;
import org.affectstream.store.upkeep.Upkeep;
import org.jspecify.annotations.Nullable;

/**
 * Puts a model to use if it passes the gate on an archive's data.
 *
 * @param evidence null if nothing was put to the gate
 * @param remembered whether the verdict is an earlier one, on the same data
 */
public record Promotion(
    Outcome outcome, Model model, @Nullable GateEvidence evidence, boolean remembered) {
  /** What became of the candidate. */
  public enum Outcome {
    PROMOTED,
    /** Active, although the gate refused it. */
    FORCED,
    REFUSED,
    ALREADY_ACTIVE,
    /** It was active once, and a person took it out of use; only they may put it back. */
    WITHDRAWN
  }

  /**
   * Judges the candidate beside the active model, and activates it (publishing it if need be) with
   * the evidence. A model that was retrained from this archive is judged on trials chosen as they
   * were for it. This can take minutes.
   *
   * @param force activates it even if it is refused, and records that
   * @throws InputException if the archive has no trials that the model applies to
   */
  public static Promotion run(
      ClientSettings settings, Path archive, Model candidate, boolean force, Feedback feedback) {
    Archive opened = Archive.open(archive, feedback);
    try (FolderLock unused = Upkeep.takeTurn(archive)) {
      StudyOptions options =
          new TrainingRecords(archive)
              .optionsOf(candidate)
              .orElse(
                  new StudyOptions(
                      candidate.data().target(), 0, false, true, candidate.simulated()));
      return judge(
          settings,
          archive,
          () ->
              opened.study(
                  options
                      .skippingStrays()
                      .withNumbers(candidate.content().learning().numeric() != null)),
          candidate,
          force,
          feedback);
    }
  }

  /** The caller has its turn on the archive. */
  static Promotion judge(
      ClientSettings settings,
      Path archive,
      Supplier<Study> study,
      Model candidate,
      boolean force,
      Feedback feedback) {
    Model active = activeInPlaceOf(candidate, ModelCatalog.read(settings));
    if (candidate.equals(active)) {
      return new Promotion(Outcome.ALREADY_ACTIVE, candidate, null, false);
    }
    Promotion verdict;
    try {
      verdict = verdict(new TrainingRecords(archive), study.get(), candidate, active, feedback);
    } catch (InputException e) {
      if (!force) {
        throw e;
      }
      feedback.warn("the gate could not judge the model: " + e.getMessage());
      verdict = new Promotion(Outcome.REFUSED, candidate, null, false);
    }
    if (verdict.outcome == Outcome.REFUSED && force) {
      verdict = new Promotion(Outcome.FORCED, candidate, verdict.evidence, verdict.remembered);
    }
    if (verdict.outcome != Outcome.REFUSED) {
      verdict.activate(settings, active);
      candidate.caveat().ifPresent(feedback::warn);
    }
    return verdict;
  }

  /** Whether the model is in use now. */
  public boolean isActive() {
    return outcome != Outcome.REFUSED && outcome != Outcome.WITHDRAWN;
  }

  /** The gate's figures and the outcome, in a few lines. */
  public String text() {
    List<String> lines = new ArrayList<>();
    if (remembered) {
      lines.add("The data has not changed since this was put to the gate, so that verdict stands.");
    }
    if (evidence != null) {
      lines.add(evidence.text());
    }
    String role = model.name() + (model.participant() == null ? "" : " for " + model.participant());
    lines.add(
        switch (outcome) {
          case PROMOTED -> "Model " + model.id() + " is now active as " + role + ".";
          case FORCED ->
              "Model "
                  + model.id()
                  + " is now active as "
                  + role
                  + ", by force; its history says so.";
          case REFUSED -> "Model " + model.id() + " was not promoted.";
          case ALREADY_ACTIVE -> "Model " + model.id() + " is already active as " + role + ".";
          case WITHDRAWN ->
              "Model "
                  + model.id()
                  + " was active before, and is left out of use; 'affect models promote "
                  + model.id()
                  + "' puts it back.";
        });
    return String.join("\n", lines);
  }

  /**
   * The model that the candidate's users have now: for a person with none of their own, the general
   * one.
   */
  private static @Nullable Model activeInPlaceOf(Model candidate, ModelRegistry registry) {
    return registry
        .active(candidate.name(), candidate.participant())
        .map(slot -> slot.modelFor(candidate.simulated()))
        .or(
            () ->
                registry
                    .active(candidate.name(), null)
                    .map(slot -> slot.modelFor(candidate.simulated()))
                    .filter(
                        general ->
                            general.classes().equals(candidate.classes())
                                && general.simulated() == candidate.simulated()))
        .orElse(null);
  }

  /** Another seed makes another model, but asks the same question of the same data. */
  private static Promotion verdict(
      TrainingRecords records,
      Study study,
      Model candidate,
      @Nullable Model active,
      Feedback feedback) {
    Learning learning = candidate.content().learning();
    String question =
        TrainingRecords.key(
            Arrays.asList(
                Gate.fingerprint(study, candidate, feedback),
                candidate.data().fingerprint(),
                candidate.participant(),
                candidate.content().measuring(),
                new Learning(
                    learning.classifier(),
                    learning.selections(),
                    learning.tune(),
                    0,
                    learning.numeric()),
                active == null ? null : active.id()));
    Optional<GateEvidence> earlier =
        records
            .verdictOn(question)
            .filter(known -> !known.passed() || known.candidate().equals(candidate.id()));
    GateEvidence evidence = earlier.orElseGet(() -> Gate.judge(study, candidate, active, feedback));
    records.remember(question, evidence);
    return new Promotion(
        evidence.passed() ? Outcome.PROMOTED : Outcome.REFUSED,
        candidate,
        evidence,
        earlier.isPresent());
  }

  private void activate(ClientSettings settings, @Nullable Model judgedBeside) {
    if (outcome == Outcome.PROMOTED
        && !Objects.equals(judgedBeside, activeInPlaceOf(model, ModelCatalog.read(settings)))) {
      throw new IllegalStateException(
          "the active model changed while the gate was at work; promote " + model.id() + " again");
    }
    try (ModelPublisher publisher = new ModelPublisher(settings)) {
      publisher.activate(
          model,
          outcome == Outcome.FORCED ? ActivationAction.FORCED : ActivationAction.PROMOTED,
          evidence == null ? "" : evidence.json());
    }
  }
}
