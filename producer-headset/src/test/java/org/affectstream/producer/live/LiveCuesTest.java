package org.affectstream.producer.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Chunker;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.study.MarkerStudy;
import org.affectstream.producer.device.Device;
import org.affectstream.producer.device.DeviceOptions;
import org.affectstream.producer.device.DeviceSource;
import org.affectstream.producer.link.Port;
import org.affectstream.producer.testing.Collected;
import org.affectstream.schemas.avro.MarkerKind;
import org.junit.jupiter.api.Test;

/** Live markers on a 250 Hz headset whose true rate is 252.5 Hz. */
class LiveCuesTest {
  private static final long START = 1_800_000_000_000_000L;
  private static final Layout LAYOUT = new Layout(250, List.of(Channel.unlimited("a", null, 1)));

  private final Collected sent = new Collected();

  private Sessions sessions(double from, Double to) {
    LiveSource neverOpened =
        new DeviceSource(
            Port.parse("tcp:127.0.0.1:1"), new Device(DeviceOptions.NONE), Feedback.NONE);
    MarkerStudy trials =
        new MarkerStudy(Map.of("1", "happy", "2", "Baseline"), Map.of("happy", 1.0), from, to);
    return new Sessions(
        new Headset("h", "p", neverOpened),
        sent,
        layout -> new Chunker(layout, Chunker.USUAL_LENGTH),
        trials);
  }

  private static long timeOf(long sample) {
    return START + Math.round(sample * 1e6 / 252.5);
  }

  private static void stream(Sessions sessions, int from, int to) {
    for (int n = from; n < to; n += 10) {
      sessions.accept(LAYOUT, SampleBlock.ofValues(n, timeOf(n), 10, new double[10]));
    }
  }

  private List<String> marked(MarkerKind kind) {
    return sent.markers().stream()
        .filter(marker -> marker.getKind() == kind)
        .map(
            marker ->
                kind == MarkerKind.TRIAL
                    ? marker.getLabel()
                        + " "
                        + marker.getSample()
                        + " "
                        + marker.getDuration()
                        + " "
                        + marker.getValence()
                    : marker.getText() + " " + marker.getSample())
        .toList();
  }

  @Test
  void earlyAndLateMarkersFallOnTheirOwnSample() {
    Sessions sessions = sessions(1, 3.0);
    sessions.mark(START - 5_000_000, "before");
    sessions.mark(timeOf(9003), "1.0");
    stream(sessions, 0, 10_000);
    sessions.mark(timeOf(5007), "late");
    sessions.mark(timeOf(20_000), "after");
    sessions.end();

    assertThat(marked(MarkerKind.STIMULUS))
        .containsExactly("before null", "1.0 9003", "late 5007", "after null");
    assertThat(marked(MarkerKind.TRIAL)).containsExactly("happy 9253 2.0 1.0");
  }

  @Test
  void withoutAnEndATrialLastsUntilTheNextMarkerOrTheSessionsEnd() {
    Sessions sessions = sessions(0, null);
    sessions.mark(timeOf(0) - 900, "2");
    sessions.mark(timeOf(1000), "1");
    sessions.mark(timeOf(1000), "picture");
    sessions.mark(timeOf(1500), "blank");
    sessions.mark(timeOf(2000), "1");
    sessions.mark(timeOf(3100), "1");
    stream(sessions, 0, 3000);
    sessions.newSession("q");
    stream(sessions, 3000, 3600);
    sessions.end();

    assertThat(marked(MarkerKind.TRIAL))
        .containsExactly(
            "baseline 0 4.0 null", "happy 1000 2.0 1.0", "happy 2000 4.0 1.0", "happy 100 2.0 1.0");
    assertThat(sent.markers().get(sent.markers().size() - 1).getSession())
        .isEqualTo(sent.sessions().get(1).get(0).getSession());
  }
}
