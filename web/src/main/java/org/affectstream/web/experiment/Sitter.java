package org.affectstream.web.experiment;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.affectstream.web.live.Seat;
import org.jspecify.annotations.Nullable;

/**
 * One person in a run. All that a run's file holds about them is here, so that forgetting them
 * removes this and nothing else.
 */
@JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
final class Sitter {
  /** Why someone takes no further part. */
  enum Out {
    SCREENED,
    LEFT
  }

  String headset = "";
  String participant = "";

  /** Lets one device rate for this seat. */
  String code = "";

  /** The device that joined with the code. */
  @Nullable String device;

  /** Shape [questions]; null until they are answered. */
  @Nullable List<Integer> answers;

  @Nullable Out out;

  /** The session that the run opened for them most recently. */
  @Nullable String session;

  /** When that session was seen to have begun, in microseconds since 1970. */
  long sessionBegan;

  /** Why the run is held for them. It never names another person. */
  @Nullable String held;

  /** Electrodes that the researcher chose to do without. */
  List<String> sitesGivenUp = new ArrayList<>();

  List<Take> takes = new ArrayList<>();

  /** Markers that the broker has not confirmed, in order. */
  List<Unsent> unsent = new ArrayList<>();

  /** The id of the model last trained from the run's page. */
  @Nullable String model;

  static Sitter of(Seat seat) {
    Sitter sitter = new Sitter();
    sitter.headset = seat.headset();
    sitter.participant = seat.participant();
    sitter.code = SeatCodes.fresh();
    return sitter;
  }

  Optional<Take> take(int position) {
    return takes.stream().filter(take -> take.position == position).reduce((older, newer) -> newer);
  }
}
