package org.affectstream.web.live;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.BandsEvent;

/** Reads band events back from their topic, which outlasts the server and its wall. */
public final class PastBands {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private PastBands() {}

  /** By headset, in order and without their powers: those whose signal was sent in that time. */
  public static Map<String, List<BandsEvent>> of(
      ClientSettings settings, Set<String> headsets, Instant from, Instant to) {
    Map<String, List<BandsEvent>> found = new HashMap<>();
    try (Tap tap = Tap.brief(settings)) {
      tap.scan(
          tap.partitions(List.of(Topic.BANDS)),
          from,
          to,
          PATIENCE,
          record -> {
            if (record.key() != null
                && headsets.contains(record.key())
                && tap.decode(record).orElse(null) instanceof BandsEvent bands) {
              bands.setPower(Map.of());
              bands.setAsymmetry(Map.of());
              found.computeIfAbsent(record.key(), unused -> new ArrayList<>()).add(bands);
            }
          });
    }
    return found;
  }
}
