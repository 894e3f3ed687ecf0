package org.affectstream.web.testing;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.ValenceEvent;

/** Events of a headset "h" at 100 Hz, whose 2 s windows start at whole seconds after 1970. */
public final class TestEvents {
  private TestEvents() {}

  /** The quality is Fp1's; Fp2 is good. */
  public static BandsEvent bands(String session, int second, String quality) {
    return new BandsEvent(
        "h",
        session,
        "p",
        second * 100L,
        200,
        100.0,
        Instant.ofEpochSecond(second),
        false,
        List.of("Fp1", "Fp2"),
        Map.of(),
        Map.of(),
        Map.of(),
        List.of(quality, "GOOD"));
  }

  public static EmotionEvent emotion(String session, int second, String status) {
    boolean ok = status.equals("OK");
    return new EmotionEvent(
        "h",
        session,
        "p",
        second * 100L,
        200,
        100.0,
        Instant.ofEpochSecond(second),
        false,
        "m",
        "emotion",
        status,
        "",
        ok ? null : 12,
        List.of(),
        ok ? "glad" : null,
        ok ? Map.of("glad", 1.0) : Map.of());
  }

  public static ValenceEvent valence(String session, int second, double valence) {
    return new ValenceEvent(
        "h",
        session,
        "p",
        second * 100L,
        200,
        100.0,
        Instant.ofEpochSecond(second),
        false,
        "m",
        "emotion",
        "OK",
        "",
        null,
        List.of(),
        valence);
  }
}
