package org.affectstream.web.live;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.web.live.HeadsetState.Condition;

/** A headset's condition, and the same in words. */
record Verdict(Condition condition, String message) {
  /** What the quality words that rule out a result mean to an operator. */
  static final Map<String, String> FAULTS =
      Map.of(
          "LEAD_OFF",
          "Loose electrode",
          "RAILED",
          "Saturated electrode",
          "FLAT",
          "Flat electrode",
          "NON_FINITE",
          "No numbers from electrode");

  private static final int SITES_NAMED = 6;

  /**
   * For a headset whose signal is current. A fault at any site counts, whether or not a model needs
   * it.
   */
  static Verdict of(BandsEvent bands, List<EmotionEvent> results, boolean hasModel) {
    return electrodes(bands)
        .or(() -> results.stream().map(Verdict::of).min(Comparator.comparing(Verdict::condition)))
        .orElseGet(
            () ->
                hasModel
                    ? new Verdict(Condition.CALIBRATING, "Waiting for a result")
                    : new Verdict(Condition.NO_MODEL, "No model"));
  }

  private static Optional<Verdict> electrodes(BandsEvent bands) {
    Map<String, List<String>> sitesByFault = new TreeMap<>();
    for (int site = 0; site < bands.getSites().size(); site++) {
      String fault = FAULTS.get(bands.getQuality().get(site));
      if (fault != null) {
        sitesByFault
            .computeIfAbsent(fault, unused -> new ArrayList<>())
            .add(bands.getSites().get(site));
      }
    }
    return sitesByFault.entrySet().stream()
        .map(fault -> fault.getKey() + named(fault.getValue()))
        .reduce((one, other) -> one + ". " + other)
        .map(words -> new Verdict(Condition.LOOSE, words));
  }

  private static String named(List<String> sites) {
    int unnamed = sites.size() - SITES_NAMED;
    return (sites.size() > 1 ? "s: " : ": ")
        + sites.stream().limit(SITES_NAMED).collect(Collectors.joining(", "))
        + (unnamed > 0 ? " and " + unnamed + " more" : "");
  }

  private static Verdict of(EmotionEvent result) {
    Integer left = result.getBaselineSecondsLeft();
    return switch (result.getStatus()) {
      case "OK" -> new Verdict(Condition.OK, "Live");
      case "CALIBRATING" ->
          new Verdict(
              Condition.CALIBRATING,
              left == null ? "Calibrating" : "Calibrating, " + left + " s left");
      default ->
          new Verdict(
              Condition.NO_RESULT,
              "No result: "
                  + (result.getDetail().isEmpty() ? result.getStatus() : result.getDetail()));
    };
  }
}
