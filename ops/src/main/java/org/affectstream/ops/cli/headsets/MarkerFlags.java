package org.affectstream.ops.cli.headsets;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.core.study.Trial;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code mark} is to say, apart from where and when. */
final class MarkerFlags {
  private static final int LONGEST_TEXT = 10_000;
  private static final double LONGEST_SECONDS = 86_400;
  private static final int USUAL_SCALE = 9;

  @Option(
      names = "--label",
      paramLabel = "LABEL",
      description = "A whole trial of this class; needs --duration. 'baseline' marks rest.")
  private @Nullable String label;

  @Option(
      names = "--duration",
      paramLabel = "SECONDS",
      description = "How long the trial or the stimulus lasts.")
  private @Nullable Double duration;

  @Option(names = "--start", paramLabel = "LABEL", description = "A trial of this class starts.")
  private @Nullable String start;

  @Option(names = "--end", description = "The trial ends: the latest, or the one named by --trial.")
  private boolean end;

  @Option(
      names = "--trial",
      paramLabel = "ID",
      description = "Ties a trial's start, end and ratings together.")
  private @Nullable String trial;

  @Option(
      names = "--valence",
      paramLabel = "V",
      description = "The valence that the trial is meant to have, from -1 to 1.")
  private @Nullable Double valence;

  @Option(
      names = "--rating",
      paramLabel = "NAME=N",
      description = "The participant's rating of the trial, such as valence=7.")
  private Map<String, Double> ratings = new LinkedHashMap<>();

  @Option(
      names = "--scale",
      paramLabel = "N",
      description = "Ratings go from 1 to this (default: 9).")
  private int scale = USUAL_SCALE;

  @Option(names = "--stimulus", paramLabel = "NAME", description = "A stimulus is shown.")
  private @Nullable String stimulus;

  @Option(names = "--note", paramLabel = "TEXT", description = "Any remark.")
  private @Nullable String note;

  @Option(
      names = "--new-session",
      description = "The running producer ends the session, and starts another.")
  private boolean newSession;

  @Option(
      names = "--participant",
      paramLabel = "ID",
      description = "Whose the new session is (default: the same person's).")
  private @Nullable String participant;

  boolean isNewSession() {
    return newSession;
  }

  /** The markers, each a copy of {@code place} with its own fields added. */
  List<Marker> markersAt(Marker.Builder place) {
    checkCombination();
    checkValues();
    Function<MarkerKind, Marker.Builder> of =
        kind -> Marker.newBuilder(place).setKind(kind).setTrial(trial);
    List<Marker.Builder> markers = new ArrayList<>();
    if (label != null) {
      markers.add(
          of.apply(MarkerKind.TRIAL)
              .setLabel(classOf(label))
              .setDuration(duration)
              .setValence(valence));
    } else if (start != null) {
      markers.add(of.apply(MarkerKind.TRIAL_START).setLabel(classOf(start)).setValence(valence));
    } else if (end) {
      markers.add(of.apply(MarkerKind.TRIAL_END));
    } else if (newSession) {
      markers.add(of.apply(MarkerKind.NEW_SESSION).setParticipant(participant));
    }
    if (stimulus != null) {
      markers.add(of.apply(MarkerKind.STIMULUS).setText(stimulus).setDuration(duration));
    }
    if (!ratings.isEmpty()) {
      markers.add(of.apply(MarkerKind.RATING).setRatings(ratings).setRatingScale(scale));
    }
    if (note != null) {
      markers.add(of.apply(MarkerKind.NOTE).setText(note));
    }
    refuseIf(
        markers.isEmpty(),
        "say what to mark: --label, --start, --end, --rating, --stimulus, --note or --new-session");
    return markers.stream().map(Marker.Builder::build).toList();
  }

  private void checkCombination() {
    refuseIf(
        Stream.of(label != null, start != null, end, newSession).filter(given -> given).count() > 1,
        "give only one of --label, --start, --end and --new-session");
    refuseIf(
        label != null && duration == null,
        "--label needs --duration; for a trial of unknown length, use --start LABEL and then --end");
    refuseIf(
        duration != null && label == null && stimulus == null,
        "--duration goes with --label or --stimulus");
    refuseIf(
        valence != null && label == null && start == null,
        "--valence goes with --label or --start; a participant's own is --rating valence=N");
    refuseIf(
        participant != null && !newSession,
        "--participant goes with --new-session; a marker is addressed with --headset");
  }

  private void checkValues() {
    refuseIf(
        duration != null && !(duration > 0 && duration <= LONGEST_SECONDS),
        "--duration must be above 0 and at most a day, in seconds; got " + duration);
    refuseIf(
        valence != null && !(Math.abs(valence) <= 1),
        "--valence must be from -1 to 1, got " + valence);
    refuseIf(scale < 2, "--scale must be at least 2, got " + scale);
    ratings.forEach(
        (name, rating) -> {
          Limits.checkId("rating's name", name);
          refuseIf(
              !(rating >= 1 && rating <= scale),
              "--rating " + name + " must be from 1 to " + scale + " (see --scale), got " + rating);
        });
    Stream.of(stimulus, note)
        .filter(Objects::nonNull)
        .forEach(
            text ->
                refuseIf(
                    text.isBlank() || text.length() > LONGEST_TEXT,
                    "a note or a stimulus must have 1 to " + LONGEST_TEXT + " characters"));
    Optional.ofNullable(trial).ifPresent(id -> Limits.checkId("trial id", id));
    Optional.ofNullable(participant).ifPresent(id -> Limits.checkId("participant id", id));
  }

  private static String classOf(String text) {
    String name = Limits.checkId("label", text).strip();
    return name.equalsIgnoreCase(Trial.BASELINE) ? Trial.BASELINE : name;
  }

  private static void refuseIf(boolean wrong, String message) {
    if (wrong) {
      throw new InputException(message);
    }
  }
}
