package org.affectstream.web.experiment;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.analysis.Retraining;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.signal.BaselineSearch;
import org.affectstream.core.signal.Site;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.store.Archive;
import org.affectstream.store.label.StudyOptions;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.web.library.ModelCard;

/**
 * Trains and publishes one person's model of valence from all their real runs, or a model of one
 * rehearsal under a name of its own. The gate decides on its use.
 */
final class PersonalTraining {
  static final String REHEARSAL = "rehearsal";

  /** The store closes a file every 30 s. */
  private static final Duration ARCHIVE_PATIENCE = Duration.ofMinutes(2);

  private static final long LOOK_AGAIN_MILLIS = 1000;
  private static final double WINDOW_SECONDS = 2;

  private final ClientSettings settings;
  private final Path folder;

  PersonalTraining(ClientSettings settings, Path archive) {
    this.settings = settings;
    this.folder = archive;
  }

  ModelCard train(Run run, Sitter sitter, Feedback feedback) throws InterruptedException {
    Take last = lastUsable(run, sitter);
    feedback.progress("waiting for the archive", 0, 1);
    ArchivedSession session = awaitArchived(run, last);
    feedback.progress("training", 0, 1);
    StudyOptions options =
        StudyOptions.DEFAULTS
            .skippingStrays()
            .ofKind(session.info().simulated())
            .onlyTrials(Run.TRIAL_PREFIX + (run.placeholders ? run.id : ""));
    List<Site> sites =
        session.info().layout().sites().stream()
            .filter(site -> !sitter.sitesGivenUp.contains(site.name()))
            .toList();
    TrainingSettings method =
        TrainingSettings.builder()
            .name(run.placeholders ? REHEARSAL : Procedure.VALENCE)
            .participant(sitter.participant)
            .calibrate(run.procedure.baselineSeconds() >= BaselineSearch.SECONDS_NEEDED)
            .sites(sitter.sitesGivenUp.isEmpty() ? null : sites)
            .build();
    try (Retraining retraining = new Retraining(folder, options, forThePage(feedback))) {
      return ModelCard.of(retraining.trainAndPublish(method, settings).model());
    } catch (InputException e) {
      throw new InputException(withoutFlags(String.valueOf(e.getMessage())), e);
    }
  }

  /** Training's advice is for the command line, and the page has no flags to give. */
  static String withoutFlags(String message) {
    String facts =
        Stream.of(message.split("; |\\. (?=--)"))
            .filter(clause -> !clause.matches("(?s)(.*\\s)?--[a-z].*"))
            .collect(Collectors.joining("; "));
    return facts.isEmpty() ? message : facts;
  }

  private static Feedback forThePage(Feedback feedback) {
    return new Feedback() {
      @Override
      public void warn(String message) {
        feedback.warn(withoutFlags(message));
      }

      @Override
      public void progress(String task, long done, long total) {
        feedback.progress(task, done, total);
      }
    };
  }

  private static Take lastUsable(Run run, Sitter sitter) {
    if (run.procedure.stimulusSeconds() < WINDOW_SECONDS) {
      throw new InputException(
          "the stimuli were shown for under 2 s, which is one window of EEG; raise stimulusSeconds in the experiment's file");
    }
    return sitter.takes.stream()
        .filter(take -> take.position != Take.REST && take.signal == Take.Signal.USABLE)
        .reduce((earlier, later) -> later)
        .orElseThrow(
            () ->
                new InputException(
                    "no trial of " + sitter.participant + " in this run has usable EEG"));
  }

  /** A usable take's signal is in Kafka, so only the store can keep it from the archive. */
  private ArchivedSession awaitArchived(Run run, Take last) throws InterruptedException {
    Instant deadline = Instant.now().plus(ARCHIVE_PATIENCE);
    while (Instant.now().isBefore(deadline)) {
      Optional<ArchivedSession> whole = archived(Archive.open(folder), run, last);
      if (whole.isPresent()) {
        return whole.get();
      }
      Thread.sleep(LOOK_AGAIN_MILLIS);
    }
    throw new InputException(
        folder
            + ": the last usable trial has not reached this archive in "
            + ARCHIVE_PATIENCE.toMinutes()
            + " minutes; is the store stage writing to it?");
  }

  private static Optional<ArchivedSession> archived(Archive archive, Run run, Take last) {
    boolean marked =
        archive.markers().all().stream()
            .anyMatch(
                marker ->
                    marker.getKind() == MarkerKind.TRIAL
                        && run.trialId(last.position).equals(marker.getTrial())
                        && last.session.equals(marker.getSession()));
    return archive.sessions().stream()
        .filter(session -> marked && session.name().equals(last.session))
        .filter(session -> session.extent().endSample() >= last.cleanUntil)
        .findFirst();
  }
}
