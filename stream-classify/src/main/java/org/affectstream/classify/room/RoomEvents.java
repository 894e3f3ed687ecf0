package org.affectstream.classify.room;

import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.affectstream.core.audience.Estimate;
import org.affectstream.schemas.avro.RoomEvent;

/** Builds the event of one second. The order in which its readings came changes no bit of it. */
final class RoomEvents {
  private static final List<String> WEAKEST_FIRST =
      List.of("UNTESTED", "NOT_SHOWN", "ABOVE_CHANCE");

  private RoomEvents() {}

  static RoomEvent of(Reading.Key key, long second, Collection<Reading> readings, long late) {
    Map<String, List<Reading>> usable =
        readings.stream()
            .filter(reading -> reading.label() != null)
            .sorted(Comparator.comparingLong(Reading::time).thenComparing(Reading::headset))
            .collect(
                Collectors.groupingBy(Reading::participant, TreeMap::new, Collectors.toList()));
    double[] valences =
        usable.values().stream()
            .flatMapToDouble(
                own ->
                    own.stream()
                        .map(Reading::valence)
                        .filter(Objects::nonNull)
                        .mapToDouble(Double::doubleValue)
                        .average()
                        .stream())
            .toArray();
    RoomEvent.Builder event =
        RoomEvent.newBuilder()
            .setRoom(key.room())
            .setTime(Instant.ofEpochSecond(second))
            .setSimulated(key.simulated())
            .setModelName(key.modelName())
            .setPeople((int) readings.stream().map(Reading::participant).distinct().count())
            .setUsable(usable.size())
            .setShares(shares(usable.values()))
            .setLate(late)
            .setEvidence(
                readings.stream()
                    .map(Reading::evidence)
                    .filter(Objects::nonNull)
                    .min(Comparator.comparingInt(WEAKEST_FIRST::indexOf))
                    .orElse(null));
    if (valences.length > 0) {
      Estimate valence = Estimate.of(valences);
      event.setValence(valence.mean()).setLow(valence.low()).setHigh(valence.high());
    }
    return event.build();
  }

  /** A person with several windows in the second counts with the label of the last. */
  private static Map<String, Double> shares(Collection<List<Reading>> people) {
    Map<String, Double> shares = new TreeMap<>();
    for (List<Reading> own : people) {
      Reading last = own.get(own.size() - 1);
      last.labels().forEach(known -> shares.putIfAbsent(known, 0.0));
      String label = Objects.requireNonNull(last.label());
      if (!label.isEmpty()) {
        shares.merge(label, 1.0, Double::sum);
      }
    }
    shares.replaceAll((label, count) -> count / people.size());
    return shares;
  }
}
