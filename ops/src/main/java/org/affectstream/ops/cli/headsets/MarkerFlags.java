package org.affectstream.ops.cli.headsets;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.producer.mark.MarkerValues;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code mark} is to say, apart from where and when. */
final class MarkerFlags {
  /** The flags that are not named after the field that they set. */
  private static final Map<String, String> FLAGS =
      Map.of("ratings", "--rating", "ratingScale", "--scale");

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
  private int scale = MarkerValues.USUAL_SCALE;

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
    Function<MarkerKind, Marker.Builder> of =
        kind -> Marker.newBuilder(place).setKind(kind).setTrial(trial);
    List<Marker.Builder> markers = new ArrayList<>();
    if (label != null) {
      markers.add(
          of.apply(MarkerKind.TRIAL).setLabel(label).setDuration(duration).setValence(valence));
    } else if (start != null) {
      markers.add(of.apply(MarkerKind.TRIAL_START).setLabel(start).setValence(valence));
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
    return markers.stream()
        .map(
            marker ->
                MarkerValues.checked(marker, field -> FLAGS.getOrDefault(field, "--" + field)))
        .toList();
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

  private static void refuseIf(boolean wrong, String message) {
    if (wrong) {
      throw new InputException(message);
    }
  }
}
