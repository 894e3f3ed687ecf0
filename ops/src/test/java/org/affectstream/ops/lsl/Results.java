package org.affectstream.ops.lsl;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.RoomEvent;
import org.affectstream.schemas.avro.ValenceEvent;
import org.apache.avro.specific.SpecificRecordBase;

/** Made-up events of one window, on the topics that are forwarded. */
enum Results {
  SMOOTHED,
  /** As a model gives them that does not smooth. */
  RAW,
  /** The second electrode is off. */
  NONE;

  private static final String HEADSET = "seat 1*";

  void sendTo(TestCluster cluster, Instant time) {
    ValenceEvent valence = classified(new ValenceEvent(), time);
    valence.setValence(this == NONE ? null : 0.5);
    valence.setSmoothedValence(this == SMOOTHED ? 0.25 : null);
    EmotionEvent emotion = classified(new EmotionEvent(), time);
    emotion.setLabel(this == NONE ? null : "happy");
    emotion.setProbabilities(this == NONE ? Map.of() : Map.of("sad", 0.25, "happy", 0.75));
    emotion.setSmoothedLabel(this == SMOOTHED ? "happy" : null);
    emotion.setSmoothedProbabilities(
        this == SMOOTHED ? Map.of("sad", 0.375, "happy", 0.625) : Map.of());
    BandsEvent bands = window(new BandsEvent(), time);
    bands.setSites(List.of("Fp1", "Fp2"));
    bands.setPower(Map.of("alpha", List.of(10.0, 20.0)));
    bands.setEntropy(Map.of());
    bands.setAsymmetry(Map.of());
    bands.setQuality(List.of("BLINK", this == NONE ? "LEAD_OFF" : "GOOD"));
    cluster.send(Topic.VALENCE, HEADSET, List.of(valence));
    cluster.send(Topic.EMOTION, HEADSET, List.of(emotion));
    cluster.send(Topic.BANDS, HEADSET, List.of(bands));
  }

  static void sendRoomTo(TestCluster cluster, Instant time) {
    RoomEvent room =
        RoomEvent.newBuilder()
            .setRoom("studio")
            .setTime(time)
            .setSimulated(true)
            .setModelName("mood")
            .setPeople(4)
            .setUsable(3)
            .setValence(0.25)
            .setLow(-0.5)
            .setHigh(1.0)
            .setShares(Map.of("happy", 0.75, "sad", 0.25))
            .setLate(0)
            .build();
    cluster.send(Topic.ROOM, "studio", List.of(room));
  }

  private <E extends SpecificRecordBase> E classified(E event, Instant time) {
    Map.of(
            "model",
            "m",
            "modelName",
            "mood",
            "status",
            this == NONE ? "LEAD_OFF" : "OK",
            "detail",
            "",
            "flags",
            List.of(),
            "evidence",
            "NOT_SHOWN")
        .forEach(event::put);
    return window(event, time);
  }

  private static <E extends SpecificRecordBase> E window(E event, Instant time) {
    Map.of(
            "headset",
            HEADSET,
            "session",
            "s",
            "participant",
            "p",
            "firstSample",
            0L,
            "length",
            500,
            "rate",
            250.0,
            "time",
            time,
            "simulated",
            true)
        .forEach(event::put);
    return event;
  }
}
