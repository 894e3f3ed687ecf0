package org.affectstream.producer.mark;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.core.study.Trial;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;

/** The limits on what a marker says, the same for the command line and the API. */
public final class MarkerValues {
  public static final int USUAL_SCALE = 9;

  private static final int LONGEST_TEXT = 10_000;
  private static final double LONGEST_SECONDS = 86_400;

  private MarkerValues() {}

  /**
   * Builds the marker, with its label spelt as the archive wants it.
   *
   * @param spelling from a field's name to what the sender calls it, for the refusals
   */
  public static Marker checked(Marker.Builder builder, UnaryOperator<String> spelling) {
    Marker marker = builder.build();
    Double duration = marker.getDuration();
    Double valence = marker.getValence();
    refuseIf(
        duration != null && !(duration > 0 && duration <= LONGEST_SECONDS),
        spelling.apply("duration")
            + " must be above 0 and at most a day, in seconds; got "
            + duration);
    refuseIf(
        valence != null && !(Math.abs(valence) <= 1),
        spelling.apply("valence") + " must be from -1 to 1, got " + valence);
    checkRatings(marker, spelling);
    refuseIf(
        (marker.getKind() == MarkerKind.NOTE || marker.getKind() == MarkerKind.STIMULUS)
            && (marker.getText().isBlank() || marker.getText().length() > LONGEST_TEXT),
        "a note or a stimulus must have 1 to " + LONGEST_TEXT + " characters");
    Optional.ofNullable(marker.getTrial()).ifPresent(id -> Limits.checkId("trial id", id));
    Optional.ofNullable(marker.getParticipant())
        .ifPresent(id -> Limits.checkId("participant id", id));
    Optional.ofNullable(marker.getLabel()).map(MarkerValues::classOf).ifPresent(marker::setLabel);
    return marker;
  }

  private static void checkRatings(Marker marker, UnaryOperator<String> spelling) {
    int scale = marker.getRatingScale();
    refuseIf(scale < 2, spelling.apply("ratingScale") + " must be at least 2, got " + scale);
    marker
        .getRatings()
        .forEach(
            (name, rating) -> {
              Limits.checkId("rating's name", name);
              refuseIf(
                  rating == null || !(rating >= 1 && rating <= scale),
                  spelling.apply("ratings")
                      + " "
                      + name
                      + " must be from 1 to "
                      + scale
                      + " (see "
                      + spelling.apply("ratingScale")
                      + "), got "
                      + rating);
            });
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
