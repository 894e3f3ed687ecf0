package org.affectstream.web.experiment;

import java.util.List;
import java.util.Map;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.text.NumberText;

/**
 * What a participant goes through. Times are in seconds.
 *
 * @param scale points on each rating scale
 * @param ratings what is rated: valence, arousal or both
 */
record Procedure(
    double baselineSeconds,
    double whiteSeconds,
    double countdownSeconds,
    double stimulusSeconds,
    double ratingSeconds,
    int scale,
    List<String> ratings) {
  static final String VALENCE = "valence";
  static final int LONGEST_SECONDS = 3600;

  private static final List<String> RATED = List.of(VALENCE, "arousal");

  Procedure {
    check("baselineSeconds", baselineSeconds, 0);
    check("whiteSeconds", whiteSeconds, 0);
    check("countdownSeconds", countdownSeconds, 0);
    check("stimulusSeconds", stimulusSeconds, 0.1);
    check("ratingSeconds", ratingSeconds, 0.1);
    if (scale != 5 && scale != 9) {
      throw new InputException("scale must be 5 or 9, got " + scale);
    }
    if (ratings.isEmpty()
        || !ratings.stream().allMatch(name -> name != null && RATED.contains(name))) {
      throw new InputException("ratings must list valence, arousal or both, got " + ratings);
    }
    ratings = ratings.stream().distinct().toList();
  }

  void checkRatings(Map<String, Double> given) {
    given.forEach(
        (name, rating) -> {
          if (!ratings.contains(name) || rating == null || !(rating >= 1 && rating <= scale)) {
            throw new InputException(
                "ratings are of "
                    + ratings
                    + ", from 1 to "
                    + scale
                    + "; got "
                    + name
                    + " "
                    + rating);
          }
        });
  }

  private static void check(String name, double seconds, double least) {
    if (!(seconds >= least && seconds <= LONGEST_SECONDS)) {
      throw new InputException(
          name
              + " must be from "
              + NumberText.plain(least)
              + " to "
              + LONGEST_SECONDS
              + ", got "
              + seconds);
    }
  }
}
