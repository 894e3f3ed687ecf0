package org.affectstream.analysis;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.evaluation.Assessment;
import org.affectstream.core.evaluation.Training;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Model;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.runtime.models.ModelCatalog;
import org.affectstream.runtime.models.ModelPublisher;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.store.Archive;
import org.affectstream.store.folder.FolderLock;
import org.affectstream.store.label.StudyOptions;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.session.Extent;
import org.affectstream.store.upkeep.Upkeep;
import org.jspecify.annotations.Nullable;

/**
 * One run of training from an archive, for as long as it is open. Runs take turns, and one that has
 * nothing new to learn from changes nothing, so it can be repeated by a timer.
 */
public final class Retraining implements AutoCloseable {
  /**
   * @param evaluation null if the model is an earlier run's, or nothing could be held out
   * @param unchanged whether the same trials and settings gave this model before
   */
  public record Candidate(Model model, @Nullable Assessment evaluation, boolean unchanged) {}

  private final Path archive;
  private final StudyOptions options;
  private final Study study;
  private final TrainingRecords records;
  private final Feedback feedback;
  private final FolderLock turn;

  /**
   * @throws InputException if the archive's markers make no study
   */
  public Retraining(Path archive, StudyOptions options, Feedback feedback) {
    this.archive = archive;
    this.options = options;
    this.feedback = feedback;
    records = new TrainingRecords(archive);
    Archive opened = Archive.open(archive, feedback);
    turn = Upkeep.takeTurn(archive);
    try {
      study = opened.study(options);
    } catch (RuntimeException e) {
      turn.close();
      throw e;
    }
  }

  /** Evaluates, trains and writes the report. It needs no broker. */
  public Candidate train(TrainingSettings settings) {
    Training.Result result = Training.run(study, settings, true, feedback);
    Model model = result.model();
    if (result.evaluation() != null) {
      records.writeReport(model, result.evaluation());
    }
    records.remember(model, inputs(settings), options.ofKind(model.simulated()));
    return new Candidate(model, result.evaluation(), false);
  }

  /** Trains and publishes a model, unless the cluster has the one that this would give. */
  public Candidate trainAndPublish(TrainingSettings settings, ClientSettings cluster) {
    Optional<Model> earlier =
        records.modelFrom(inputs(settings)).flatMap(ModelCatalog.read(cluster)::model);
    if (earlier.isPresent()
        && (earlier.get().heldOut() == null || Files.exists(records.report(earlier.get())))) {
      return new Candidate(earlier.get(), null, true);
    }
    Candidate candidate = train(settings);
    try (ModelPublisher publisher = new ModelPublisher(cluster)) {
      publisher.publish(candidate.model());
    }
    return candidate;
  }

  /** Through the gate. Unless forced, it never undoes a rollback. */
  public Promotion promote(Model model, ClientSettings cluster, boolean force) {
    boolean withdrawn =
        ModelCatalog.read(cluster)
            .active(model.name(), model.participant())
            .filter(
                slot ->
                    !slot.uses(model)
                        && slot.history().stream()
                            .anyMatch(step -> model.id().equals(step.getModel())))
            .isPresent();
    return withdrawn && !force
        ? new Promotion(Promotion.Outcome.WITHDRAWN, model, null, false)
        : Promotion.judge(cluster, archive, () -> study, model, force, feedback);
  }

  @Override
  public void close() {
    turn.close();
  }

  /** Archived samples never change, so rows and gaps stand for them without their being read. */
  private String inputs(TrainingSettings settings) {
    List<Object> parts = new ArrayList<>(List.of(settings));
    for (Trial row : study.rows()) {
      if (settings.participant() == null || row.participant().equals(settings.participant())) {
        Extent extent = ((ArchivedSession) row.source()).extent();
        parts.add(
            Arrays.asList(
                row.id(),
                row.participant(),
                row.label(),
                row.start(),
                row.end(),
                row.valence(),
                extent.endSample() - extent.samples()));
      }
    }
    return TrainingRecords.key(parts);
  }
}
