package org.affectstream.core.evaluation;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.signal.Quality;
import org.affectstream.core.signal.Site;

/**
 * Windows that were kept out of training and scoring for one cause.
 *
 * @param cause FLAT, RAILED, LEAD_OFF, NON_FINITE, GAP or NO_BASELINE; or, by the preprocessing, an
 *     artifact or AMPLITUDE
 * @param sites where the fault was; empty when it is no single channel's
 */
public record Rejection(String cause, int windows, List<Site> sites) {
  static final String GAP = "GAP";
  static final String NO_BASELINE = "NO_BASELINE";

  /** Such as "12 RAILED (Fp1,Fp2)". */
  public String text() {
    return windows + " " + cause + (sites.isEmpty() ? "" : " (" + Site.join(sites) + ")");
  }

  @JsonIgnore
  boolean isFaultOfASite() {
    return Stream.of(Quality.values())
        .anyMatch(fault -> !fault.usable() && fault.name().equals(cause));
  }

  Rejection plus(Rejection other) {
    return new Rejection(
        cause,
        windows + other.windows,
        Stream.concat(sites.stream(), other.sites.stream()).distinct().toList());
  }

  /** One for each cause. */
  static List<Rejection> summed(Stream<Rejection> rejections) {
    Map<String, Rejection> byCause = new TreeMap<>();
    rejections.forEach(rejection -> byCause.merge(rejection.cause, rejection, Rejection::plus));
    return List.copyOf(byCause.values());
  }

  public static String text(List<Rejection> rejections) {
    return rejections.stream().map(Rejection::text).collect(Collectors.joining(", "));
  }
}
