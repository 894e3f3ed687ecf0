package org.affectstream.store.label;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.signal.BaselineSearch;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.session.Extent;

/**
 * Makes a study of archived sessions and their markers. Each session has its own baseline, as live.
 */
public final class ArchiveStudy {
  private static final int STRAYS_SHOWN = 3;

  private final StudyOptions options;
  private final Feedback feedback;
  private final Target target;
  private final Map<String, Integer> leftOut = new LinkedHashMap<>();

  private ArchiveStudy(StudyOptions options, Target target, Feedback feedback) {
    this.options = options;
    this.target = target;
    this.feedback = feedback;
  }

  /**
   * @throws InputException if no trial is left, or one lies outside the signal
   */
  public static Study of(
      Path archive,
      List<ArchivedSession> sessions,
      MarkerIndex marked,
      StudyOptions options,
      Feedback feedback) {
    MarkerIndex markers =
        options.trialPrefix() == null ? marked : marked.onlyTrials(options.trialPrefix());
    List<Timeline> all = sessions.stream().map(session -> Timeline.of(session, markers)).toList();
    refuseStrays(archive, StrayTrials.find(markers, all, feedback), options, feedback);
    all.forEach(timeline -> timeline.problems().forEach(feedback::warn));
    List<Timeline> used =
        realOrSimulated(
            Rehearsals.leftOut(all, feedback).stream()
                .filter(timeline -> !classed(timeline).isEmpty())
                .toList(),
            options,
            feedback);
    if (used.isEmpty()) {
      String kind = options.simulated() == null ? "" : options.simulated() ? "simulated " : "real ";
      throw new InputException(
          archive
              + ": no "
              + kind
              + "session has a marked trial (sessions: "
              + sessions.size()
              + "); mark some with 'affect mark', or play a study with 'affect produce'");
    }
    List<MarkedTrial> trials =
        used.stream().flatMap(timeline -> classed(timeline).stream()).toList();
    ArchiveStudy study = new ArchiveStudy(options, new Target(options, trials), feedback);
    // By participant, so that the folds do not depend on who happened to come first.
    List<Trial> rows =
        used.stream()
            .sorted(Comparator.comparing(timeline -> timeline.session().info().participant()))
            .flatMap(timeline -> study.rows(timeline).stream())
            .toList();
    study.leftOut.forEach(
        (why, count) ->
            feedback.warn(count + " of " + trials.size() + " trials are left out: " + why));
    if (rows.isEmpty()) {
      Set<String> targets = new TreeSet<>(List.of("label"));
      trials.forEach(trial -> targets.addAll(trial.ratings().keySet()));
      throw new InputException(
          archive
              + ": no trial is left: "
              + String.join("; ", study.leftOut.keySet())
              + ". --target can be "
              + String.join(", ", targets));
    }
    return new Study(archive.toAbsolutePath().normalize().toString(), rows);
  }

  private static void refuseStrays(
      Path archive, List<String> strays, StudyOptions options, Feedback feedback) {
    if (strays.isEmpty()) {
      return;
    }
    String shown =
        strays.stream().limit(STRAYS_SHOWN).collect(Collectors.joining("; "))
            + (strays.size() > STRAYS_SHOWN
                ? "; and " + (strays.size() - STRAYS_SHOWN) + " more"
                : "");
    if (!options.skipStray()) {
      throw new InputException(
          archive
              + ": "
              + shown
              + ". Markers and samples need the same clock; --skip-stray-trials goes on without them");
    }
    feedback.warn("left out: " + shown);
  }

  private static List<Timeline> realOrSimulated(
      List<Timeline> timelines, StudyOptions options, Feedback feedback) {
    boolean anyReal =
        timelines.stream().anyMatch(timeline -> !timeline.session().info().simulated());
    boolean simulated = Objects.requireNonNullElse(options.simulated(), !anyReal);
    List<Timeline> chosen =
        timelines.stream()
            .filter(timeline -> timeline.session().info().simulated() == simulated)
            .toList();
    if (options.simulated() == null && chosen.size() < timelines.size()) {
      feedback.warn(
          "the simulated sessions are left out, as there are real ones; --simulated-sessions uses only them");
    }
    return chosen;
  }

  private static List<MarkedTrial> classed(Timeline timeline) {
    return timeline.trainable().stream().filter(trial -> !trial.isBaseline()).toList();
  }

  private List<Trial> rows(Timeline timeline) {
    List<Trial> trials =
        classed(timeline).stream()
            .map(trial -> row(timeline.session(), trial))
            .flatMap(Optional::stream)
            .toList();
    return trials.isEmpty()
        ? trials
        : Stream.concat(baseline(timeline, trials.get(0)).stream(), trials.stream()).toList();
  }

  private Optional<Trial> row(ArchivedSession session, MarkedTrial trial) {
    Target.Outcome outcome = target.of(trial).orElse(null);
    double start = session.secondsAt(trial.firstSample()) + options.trimSeconds();
    if (outcome == null) {
      return leaveOut("they have no '" + options.target() + "', or a rating at the very middle");
    }
    if (options.dropContradicted() && trial.isContradicted()) {
      return leaveOut("their ratings contradict the stimulus");
    }
    if (start >= session.secondsAt(trial.endSample())) {
      return leaveOut("--trim leaves nothing of them");
    }
    return Optional.of(row(session, trial, outcome, start));
  }

  private static Trial row(
      ArchivedSession session, MarkedTrial trial, Target.Outcome outcome, double start) {
    return new Trial(
        session.uniqueName() + "/" + trial.id(),
        session.info().participant(),
        outcome.label(),
        session,
        start,
        session.secondsAt(trial.endSample()),
        outcome.valence(),
        Timeline.place(session, trial.firstSample()));
  }

  private List<Trial> baseline(Timeline timeline, Trial firstTrial) {
    ArchivedSession session = timeline.session();
    List<MarkedTrial> marked = timeline.trials().stream().filter(MarkedTrial::isBaseline).toList();
    if (marked.isEmpty()) {
      if (firstTrial.start() < BaselineSearch.SECONDS_NEEDED) {
        feedback.warn(
            "a session's first "
                + BaselineSearch.SECONDS_NEEDED
                + " s are its baseline, but in some a trial starts within them; mark a baseline, or use --no-calibrate");
      }
      Extent extent = session.extent();
      long end =
          Math.min(
              extent.endSample(),
              extent.firstSample()
                  + BaselineSearch.SECONDS_SEARCHED * session.info().layout().samples(1));
      marked =
          List.of(
              new MarkedTrial(
                  Trial.BASELINE, Trial.BASELINE, extent.firstSample(), end, null, Map.of()));
    }
    return marked.stream()
        .map(
            rest ->
                row(
                    session,
                    rest,
                    new Target.Outcome(Trial.BASELINE, null),
                    session.secondsAt(rest.firstSample())))
        .toList();
  }

  private Optional<Trial> leaveOut(String why) {
    leftOut.merge(why, 1, Integer::sum);
    return Optional.empty();
  }
}
