package org.affectstream.web.experiment;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import org.affectstream.analysis.Retraining;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.store.Archive;
import org.affectstream.store.label.StudyOptions;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.web.library.ModelCard;
import org.affectstream.web.live.Seat;

/**
 * Trains and publishes one person's model of valence from all their runs. The gate decides on its
 * use.
 */
public final class PersonalTraining {
  /** The store closes a file every 30 s. */
  private static final Duration ARCHIVE_PATIENCE = Duration.ofMinutes(2);

  private static final long LOOK_AGAIN_MILLIS = 1000;

  /**
   * @param start of the last trial
   * @param end of the same
   * @param calibrate whether the rest was long enough for a baseline
   */
  record Order(Seat seat, String lastTrial, Instant start, Instant end, boolean calibrate) {}

  private final ClientSettings settings;
  private final Path folder;

  public PersonalTraining(ClientSettings settings, Path archive) {
    this.settings = settings;
    this.folder = archive;
  }

  ModelCard train(Order order, Feedback feedback) throws InterruptedException {
    feedback.progress("waiting for the archive", 0, 1);
    boolean simulated = awaitSession(order).info().simulated();
    feedback.progress("training", 0, 1);
    StudyOptions options =
        StudyOptions.DEFAULTS.skippingStrays().ofKind(simulated).onlyTrials(Run.TRIAL_PREFIX);
    TrainingSettings method =
        TrainingSettings.builder()
            .name(Procedure.VALENCE)
            .participant(order.seat().participant())
            .calibrate(order.calibrate())
            .build();
    try (Retraining retraining = new Retraining(folder, options, feedback)) {
      return ModelCard.of(retraining.trainAndPublish(method, settings).model());
    }
  }

  private ArchivedSession awaitSession(Order order) throws InterruptedException {
    Instant deadline = Instant.now().plus(ARCHIVE_PATIENCE);
    while (Instant.now().isBefore(deadline)) {
      Archive archive = Archive.open(folder);
      if (archive.markers().all().stream().anyMatch(marker -> closes(marker, order))) {
        Optional<ArchivedSession> whole =
            archive.sessions().stream()
                .filter(session -> isOf(session, order))
                .max(Comparator.comparing(ArchivedSession::start))
                .filter(session -> session.extent().ended() || session.end().isAfter(order.end()));
        if (whole.isPresent()) {
          return whole.get();
        }
      }
      Thread.sleep(LOOK_AGAIN_MILLIS);
    }
    throw new InputException(
        folder
            + ": the last trial has not reached this archive in "
            + ARCHIVE_PATIENCE.toMinutes()
            + " minutes; is the store stage writing to it, and was the headset on?");
  }

  private static boolean closes(Marker marker, Order order) {
    return marker.getKind() == MarkerKind.TRIAL
        && order.lastTrial().equals(marker.getTrial())
        && marker.getHeadset().equals(order.seat().headset());
  }

  private static boolean isOf(ArchivedSession session, Order order) {
    return session.info().headset().equals(order.seat().headset())
        && session.info().participant().equals(order.seat().participant())
        && session.start().isBefore(order.end())
        && session.end().isAfter(order.start());
  }
}
