package org.affectstream.web.live;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.producer.mark.MarkerValues;
import org.affectstream.producer.send.Markers;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.web.http.Replies;
import org.jspecify.annotations.Nullable;

/**
 * The body of {@code POST /api/markers}: a marker as the event stream shows it, without what the
 * sender need not say.
 *
 * @param kind null for a note
 * @param time in ISO 8601; null for now
 * @param session null for whichever is running
 */
record PostedMarker(
    @Nullable String headset,
    @Nullable String room,
    @Nullable String kind,
    @Nullable String time,
    @Nullable String session,
    @Nullable Long sample,
    @Nullable String text,
    @Nullable String label,
    @Nullable Double duration,
    @Nullable Double valence,
    @Nullable String trial,
    @Nullable Map<String, Double> ratings,
    @Nullable Integer ratingScale,
    @Nullable String participant) {

  /** Refuses a field that its kind needs and lacks, or has no use for. */
  Marker marker(Instant now) {
    MarkerKind what = markerKind();
    checkFields(what);
    checkPlace(what);
    return MarkerValues.checked(
        Marker.newBuilder()
            .setKind(what)
            .setHeadset(
                room != null
                    ? Markers.ALL_HEADSETS
                    : Limits.checkId("headset id", Replies.required(headset, "'headset'")))
            .setRoom(room == null ? null : Limits.checkId("room's name", room).strip())
            .setTime(time == null ? now : instant(time))
            .setSession(session == null ? null : Limits.checkId("session id", session))
            .setSample(sample)
            .setText(Objects.requireNonNullElse(text, ""))
            .setLabel(label)
            .setDuration(duration)
            .setValence(valence)
            .setTrial(trial)
            .setRatings(Objects.requireNonNullElse(ratings, Map.of()))
            .setRatingScale(Objects.requireNonNullElse(ratingScale, MarkerValues.USUAL_SCALE))
            .setParticipant(participant),
        field -> "'" + field + "'");
  }

  private MarkerKind markerKind() {
    List<MarkerKind> kinds =
        Stream.of(MarkerKind.values()).filter(known -> known != MarkerKind.UNKNOWN).toList();
    return kinds.stream()
        .filter(
            known -> kind == null ? known == MarkerKind.NOTE : known.name().equalsIgnoreCase(kind))
        .findFirst()
        .orElseThrow(
            () -> new InputException("'kind' must be one of " + kinds + ", got '" + kind + "'"));
  }

  private void checkFields(MarkerKind what) {
    boolean opensTrial = what == MarkerKind.TRIAL || what == MarkerKind.TRIAL_START;
    boolean hasText = what == MarkerKind.NOTE || what == MarkerKind.STIMULUS;
    boolean rates = what == MarkerKind.RATING;
    check(what, "label", label, opensTrial, opensTrial);
    check(what, "text", "".equals(text) && !hasText ? null : text, hasText, hasText);
    check(
        what,
        "duration",
        duration,
        what == MarkerKind.TRIAL,
        what == MarkerKind.TRIAL || what == MarkerKind.STIMULUS);
    check(what, "valence", valence, false, opensTrial);
    check(what, "ratings", ratings == null || ratings.isEmpty() ? null : ratings, rates, rates);
    check(what, "participant", participant, false, what == MarkerKind.NEW_SESSION);
  }

  private static void check(
      MarkerKind what, String field, @Nullable Object value, boolean needed, boolean allowed) {
    if (needed) {
      Replies.required(value, "'" + field + "'");
    } else if (value != null && !allowed) {
      throw new InputException("'" + field + "' does not go with the 'kind' " + what);
    }
  }

  private void checkPlace(MarkerKind what) {
    if (what == MarkerKind.NEW_SESSION && (time != null || session != null || room != null)) {
      throw new InputException(
          "a new session starts now, on a headset; leave out 'time', 'session' and 'room'");
    }
    if (sample != null && (session == null || sample < 0)) {
      throw new InputException("'sample' must be 0 or more, and needs 'session'");
    }
    if (room != null
        && (session != null || (headset != null && !headset.equals(Markers.ALL_HEADSETS)))) {
      throw new InputException("'room' does not go with a 'headset' or a 'session'");
    }
  }

  private static Instant instant(String text) {
    try {
      if (text.matches("\\d{4}-.*")) {
        return OffsetDateTime.parse(text).toInstant();
      }
    } catch (DateTimeException e) {
      // It is refused below, like any other text.
    }
    throw new InputException(
        "'time' must be a date and time with its zone, such as 2026-03-01T14:05:09.250Z; got '"
            + text
            + "'");
  }
}
