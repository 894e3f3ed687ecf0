package org.affectstream.ops.forward;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.session.Status;
import org.affectstream.core.signal.Quality;
import org.affectstream.ops.forward.Reading.Value;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.RoomEvent;
import org.affectstream.schemas.avro.ValenceEvent;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** What is forwarded of each topic. To add a topic, write its method and list it here. */
public final class Readings {
  /** A topic that can be forwarded. */
  public record Kind<V extends SpecificRecord>(Topic<V> topic, Function<V, Reading> reading) {}

  public static final List<Kind<?>> KINDS =
      List.of(
          new Kind<>(Topic.VALENCE, Readings::valence),
          new Kind<>(Topic.EMOTION, Readings::emotion),
          new Kind<>(Topic.BANDS, Readings::bands),
          new Kind<>(Topic.ROOM, Readings::room));

  private static final String OK = Status.OK.name();
  private static final String POWER = "microvolts^2";
  private static final Set<String> USABLE =
      Stream.of(Quality.values())
          .filter(Quality::usable)
          .map(Quality::name)
          .collect(Collectors.toSet());

  private Readings() {}

  /** The first channel is the smoothed valence; for a model that does not smooth, the raw one. */
  static Reading valence(ValenceEvent event) {
    boolean ok = event.getStatus().equals(OK);
    Double raw = ok ? event.getValence() : null;
    Double leading = ok && event.getSmoothedValence() != null ? event.getSmoothedValence() : raw;
    return new Reading(
        List.of(event.getHeadset(), "valence", event.getModelName()),
        "Valence",
        event.getTime(),
        List.of(Value.of("value", "-1 to 1", leading), Value.of("raw", "-1 to 1", raw)),
        Map.of("status", event.getStatus()),
        notes(event.getSimulated(), event.getLength() / event.getRate(), event.getEvidence()));
  }

  static Reading emotion(EmotionEvent event) {
    boolean smoothed = !event.getSmoothedProbabilities().isEmpty();
    String label = smoothed ? event.getSmoothedLabel() : event.getLabel();
    List<Value> values = new ArrayList<>();
    if (event.getStatus().equals(OK)) {
      if (event.getValue() != null) {
        Double leading = Objects.requireNonNullElse(event.getSmoothedValue(), event.getValue());
        values.add(Value.of("value", "the target's", leading));
      }
      new TreeMap<>(smoothed ? event.getSmoothedProbabilities() : event.getProbabilities())
          .forEach((name, probability) -> values.add(Value.of(name, "probability", probability)));
    }
    return new Reading(
        List.of(event.getHeadset(), "emotion", event.getModelName()),
        "Probabilities",
        event.getTime(),
        values,
        label == null || values.isEmpty()
            ? Map.of("status", event.getStatus())
            : Map.of("status", event.getStatus(), "label", label),
        notes(event.getSimulated(), event.getLength() / event.getRate(), event.getEvidence()));
  }

  /** Each band's mean over the usable sites, then its power at each site. */
  static Reading bands(BandsEvent event) {
    List<Value> values = new ArrayList<>();
    new TreeMap<>(event.getPower())
        .forEach(
            (band, powers) -> {
              double[] usable = new double[event.getSites().size()];
              Arrays.setAll(
                  usable,
                  s -> USABLE.contains(event.getQuality().get(s)) ? powers.get(s) : Double.NaN);
              double mean =
                  Arrays.stream(usable).filter(Double::isFinite).average().orElse(Double.NaN);
              values.add(new Value(List.of(band, "mean"), POWER, mean));
              for (int s = 0; s < usable.length; s++) {
                values.add(new Value(List.of(band, event.getSites().get(s)), POWER, usable[s]));
              }
            });
    return new Reading(
        List.of(event.getHeadset(), "bands"),
        "BandPower",
        event.getTime(),
        values,
        Map.of("status", event.getQuality().stream().anyMatch(USABLE::contains) ? OK : "UNUSABLE"),
        notes(event.getSimulated(), event.getLength() / event.getRate(), null));
  }

  /** Simulated people have a stream of their own, so that they never reach a real room's. */
  static Reading room(RoomEvent event) {
    List<Value> values = new ArrayList<>();
    if (event.getUsable() > 0) {
      values.add(Value.of("valence", "-1 to 1", event.getValence()));
      values.add(Value.of("low", "-1 to 1", event.getLow()));
      values.add(Value.of("high", "-1 to 1", event.getHigh()));
      values.add(Value.of("people", "count", (double) event.getPeople()));
      values.add(Value.of("usable", "count", (double) event.getUsable()));
      new TreeMap<>(event.getShares())
          .forEach(
              (label, share) -> values.add(new Value(List.of("share", label), "share", share)));
    }
    return new Reading(
        List.of(
            event.getRoom(),
            event.getSimulated() ? "simulated-room" : "room",
            event.getModelName()),
        "Room",
        event.getTime(),
        values,
        Map.of("status", values.isEmpty() ? "UNUSABLE" : OK),
        notes(event.getSimulated(), 1, event.getEvidence()));
  }

  private static Map<String, String> notes(
      boolean simulated, double seconds, @Nullable String evidence) {
    Map<String, String> notes = new HashMap<>();
    notes.put("simulated", String.valueOf(simulated));
    notes.put("windowSeconds", NumberText.plain(seconds, 3));
    if (evidence != null) {
      notes.put("evidence", evidence);
    }
    return notes;
  }
}
