package org.affectstream.ops.cli.common;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.runtime.events.DeadLetters;
import org.affectstream.runtime.events.Leading;
import org.affectstream.schemas.avro.Activation;
import org.affectstream.schemas.avro.ActivationStep;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.DeadLetter;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.FeaturesEvent;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.ModelEvent;
import org.affectstream.schemas.avro.ModelPart;
import org.affectstream.schemas.avro.RoomEvent;
import org.affectstream.schemas.avro.SampleChunk;
import org.affectstream.schemas.avro.ValenceEvent;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** An event as one line for a person. Times are UTC. */
public final class EventText {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSS", Locale.ROOT).withZone(ZoneOffset.UTC);

  private EventText() {}

  public static String line(SpecificRecord event) {
    StringBuilder line =
        new StringBuilder(
            TIME.format((Instant) event.get(event.getSchema().getField("time").pos())));
    field(event, "headset").ifPresent(headset -> line.append("  ").append(headset));
    field(event, "modelName").ifPresent(model -> line.append("  ").append(model).append(':'));
    line.append(line.charAt(line.length() - 1) == ':' ? " " : "  ");
    Optional<Object> trouble = field(event, "status").filter(status -> !status.equals("OK"));
    line.append(
        trouble
            .map(status -> status + " " + field(event, "detail").orElse(""))
            .orElseGet(() -> content(event)));
    field(event, "flags")
        .filter(flags -> !flags.equals(List.of()))
        .ifPresent(flags -> line.append("  ").append(flags));
    field(event, "simulated")
        .filter(Boolean.TRUE::equals)
        .ifPresent(simulated -> line.append("  (simulated)"));
    return line.toString().replace('\n', ' ');
  }

  private static Optional<Object> field(SpecificRecord event, String name) {
    return Optional.ofNullable(event.getSchema().getField(name))
        .map(field -> event.get(field.pos()));
  }

  /** Two decimals, and never "-0.00". */
  public static String valence(double value) {
    return String.format(Locale.ROOT, "%+.2f", Math.round(100 * value) / 100.0);
  }

  /** Empty, unless the event's evidence calls for a warning. */
  public static String caveat(@Nullable String evidence) {
    return Leading.isUnproven(evidence) ? "  (model not shown to beat chance)" : "";
  }

  private static String content(SpecificRecord event) {
    if (event instanceof EmotionEvent estimate && estimate.getValue() != null) {
      Double smoothed = estimate.getSmoothedValue();
      return (smoothed == null ? "" : String.format(Locale.ROOT, "%.2f  this window: ", smoothed))
          + String.format(Locale.ROOT, "%.2f", estimate.getValue())
          + caveat(estimate.getEvidence());
    } else if (event instanceof EmotionEvent emotion) {
      return Leading.label(emotion)
          + "  ("
          + numbers(Leading.probabilities(emotion))
          + ")"
          + (emotion.getSmoothedLabel() == null ? "" : "  this window: " + emotion.getLabel())
          + caveat(emotion.getEvidence());
    } else if (event instanceof ValenceEvent valence) {
      return valence(Objects.requireNonNull(Leading.valence(valence)))
          + (valence.getSmoothedValence() == null
              ? ""
              : "  this window: " + valence(valence.getValence()))
          + caveat(valence.getEvidence());
    } else if (event instanceof FeaturesEvent features) {
      return features.getFeatures().size() + " features";
    } else if (event instanceof BandsEvent bands) {
      return bands(bands);
    } else if (event instanceof SampleChunk chunk) {
      return String.format(
          Locale.ROOT,
          "%d samples from %d, %d channels at %.0f Hz%s",
          chunk.getLength(),
          chunk.getFirstSample(),
          chunk.getChannels().size(),
          chunk.getRate(),
          chunk.getLast() ? ", end of session" : "");
    } else if (event instanceof Marker marker) {
      return Stream.of(
              marker.getKind().name(),
              marker.getTrial(),
              marker.getLabel(),
              marker.getParticipant(),
              marker.getText(),
              numbers(marker.getRatings()))
          .filter(part -> part != null && !part.isEmpty())
          .collect(Collectors.joining(" "));
    } else if (event instanceof RoomEvent room) {
      return room(room);
    } else if (event instanceof DeadLetter letter) {
      return letter.getStage() + " refused " + DeadLetters.key(letter) + ": " + letter.getReason();
    }
    return model((ModelEvent) event);
  }

  private static String room(RoomEvent event) {
    return event.getRoom()
        + ", "
        + event.getUsable()
        + " of "
        + event.getPeople()
        + " usable"
        + (event.getValence() == null ? "" : "  " + valence(event.getValence()))
        + (event.getLow() == null || event.getHigh() == null
            ? ""
            : " (" + valence(event.getLow()) + " to " + valence(event.getHigh()) + ")")
        + (event.getShares().isEmpty() ? "" : "  " + numbers(event.getShares()))
        + (event.getLate() == 0 ? "" : "  " + event.getLate() + " late");
  }

  private static String bands(BandsEvent event) {
    StringBuilder text = new StringBuilder("mean µV²:");
    for (String band : List.of("delta", "theta", "alpha", "beta", "gamma")) {
      double mean =
          event.getPower().getOrDefault(band, List.of()).stream()
              .mapToDouble(power -> power)
              .average()
              .orElse(0);
      text.append(String.format(Locale.ROOT, " %s %.1f", band, mean));
    }
    for (int c = 0; c < Math.min(event.getSites().size(), event.getQuality().size()); c++) {
      if (!event.getQuality().get(c).equals("GOOD")) {
        text.append("  ")
            .append(event.getSites().get(c))
            .append(' ')
            .append(event.getQuality().get(c));
      }
    }
    return text.toString();
  }

  private static String model(ModelEvent event) {
    ModelPart part = event.getPart();
    if (part != null) {
      return "model "
          + part.getModel()
          + ", part "
          + (part.getIndex() + 1)
          + " of "
          + part.getCount();
    }
    Activation activation = event.getActivation();
    if (activation == null || activation.getHistory().isEmpty()) {
      return "nothing";
    }
    ActivationStep step = activation.getHistory().get(activation.getHistory().size() - 1);
    return activation.getName()
        + (activation.getParticipant() == null ? "" : " of " + activation.getParticipant())
        + " "
        + step.getAction()
        + ": "
        + Objects.requireNonNullElse(step.getModel(), "no model");
  }

  private static String numbers(Map<String, Double> values) {
    return new TreeMap<>(values)
        .entrySet().stream()
            .map(entry -> String.format(Locale.ROOT, "%s %.2f", entry.getKey(), entry.getValue()))
            .collect(Collectors.joining(", "));
  }
}
