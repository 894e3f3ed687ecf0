package org.affectstream.features;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.affectstream.core.model.Model;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.core.testing.TestModels;
import org.affectstream.core.testing.Waves;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;

/** Whatever one producer sends, the others on its partition get their results. */
class OneHarmsNoOtherTest {
  private static final int RATE = 128;
  private static final Layout LAYOUT = Waves.layout(RATE, Site.HEADSET);
  private static final SampleBlock SIGNAL = Waves.block(LAYOUT, 0, 130, Waves.noise(1));
  private static final SampleBlock MOMENT = SIGNAL.slice(0, 8, LAYOUT);
  private static final SessionInfo GOOD = session("good", "good");

  @Test
  void aNewSessionIdForEachChunk() {
    try (FeaturesDriver driver = new FeaturesDriver()) {
      for (int id = 0; id < 2600; id++) {
        driver.send(session("faulty", "s" + id), List.of(MOMENT));
      }
      assertThat(driver.state()).hasSizeLessThan(120);
      driver.send(GOOD, seconds(SIGNAL, 0, 10));
      assertThat(driver.drain(Topic.BANDS)).hasSize(9);
    }
  }

  @Test
  void aNewHeadsetIdForEachChunk() {
    ClientSettings settings = ClientSettings.offline().with("affect.sessions.per.partition", "50");
    try (FeaturesDriver driver = new FeaturesDriver(settings, List.of())) {
      for (int id = 0; id < 200; id++) {
        driver.send(session("h" + id, "s"), List.of(MOMENT));
        if (id >= 100 && id % 10 == 0) {
          driver.send(GOOD, seconds(SIGNAL, id / 10 - 10, id / 10 - 9));
        }
      }
      assertThat(driver.drain(Topic.BANDS)).hasSize(9);
    }
  }

  @Test
  void aFlatChannelDoesNotMakeTheOpeningFourTimesAsLong() {
    double[] values = SIGNAL.values().clone();
    Arrays.fill(values, 0, SIGNAL.length(), 0);
    SampleBlock flat = SampleBlock.ofValues(0, 0, SIGNAL.length(), values);
    assertThat(bytesHeldFor(flat)).isLessThan(bytesHeldFor(SIGNAL) * 11 / 10);
  }

  @Test
  void secondsThatABaselineMayNeedAreStillKept() {
    // The model's sites are flat at first, and a channel that it does not need is so throughout.
    List<Channel> channels = new ArrayList<>(LAYOUT.channels());
    channels.add(Channel.unlimited("spare", null, 1));
    Layout layout = new Layout(RATE, channels);
    DoubleBinaryOperator noise = Waves.noise(3);
    SampleBlock signal =
        Waves.block(
            layout,
            0,
            130,
            (channel, seconds) ->
                channel == 8 || (channel == 0 && seconds < 50)
                    ? 0
                    : noise.applyAsDouble(channel, seconds));
    SessionInfo session = new SessionInfo("h", "s", "anna", true, layout);
    List<SampleBlock> blocks = Waves.cut(signal, 100, layout);
    List<Model> models = new ArrayList<>();
    try (FeaturesDriver always = new FeaturesDriver(TestModels.calibrated());
        FeaturesDriver late = new FeaturesDriver(ClientSettings.offline(), models)) {
      always.send(session, blocks);
      late.send(session, blocks.subList(0, 160));
      models.add(TestModels.calibrated());
      late.send(session, blocks.subList(160, blocks.size()));

      List<String> promotedLate = late.drainJson(Topic.FEATURES);
      assertThat(promotedLate).hasSize(5).allMatch(event -> event.contains("\"OK\""));
      assertThat(always.drainJson(Topic.FEATURES)).endsWith(promotedLate.toArray(String[]::new));
    }
  }

  @Test
  void pastTheLimitInBytesTheLargestSessionGivesWay() {
    ClientSettings settings = ClientSettings.offline().with("affect.state.megabytes", "2");
    Layout fast = Waves.layout(2048, Site.HEADSET);
    SessionInfo large = new SessionInfo("large", "large", "p", true, fast);
    List<SampleBlock> blocks = Waves.cut(Waves.block(fast, 0, 25, Waves.noise(2)), 2048, fast);
    try (FeaturesDriver driver = new FeaturesDriver(settings, List.of())) {
      for (int second = 0; second < blocks.size(); second++) {
        driver.send(large, blocks.subList(second, second + 1));
        driver.send(GOOD, seconds(SIGNAL, second, second + 1));
        assertThat(bytesOf(driver)).isLessThan(2 << 20);
      }
      assertThat(driver.drain(Topic.BANDS)).filteredOn("session", "good").hasSize(24);
      assertThat(driver.drain(Topic.DEAD_LETTERS))
          .isNotEmpty()
          .allMatch(
              letter -> letter.getReason().matches("session large .*affect.state.megabytes.*"));
    }
  }

  @Test
  void aChunkThatThrowsIsADeadLetterAndItsSessionGoesOn() {
    Deque<RuntimeException> failures = new ArrayDeque<>();
    try (FeaturesDriver driver = new FeaturesDriver(ClientSettings.offline(), throwing(failures))) {
      driver.send(GOOD, seconds(SIGNAL, 0, 40));
      failures.add(new ArithmeticException("a bug"));
      driver.send(GOOD, seconds(SIGNAL, 40, 45));

      assertThat(driver.drain(Topic.DEAD_LETTERS))
          .singleElement()
          .matches(letter -> letter.getReason().contains("a bug"));
      assertThat(driver.drain(Topic.FEATURES))
          .hasSize(44 - 2)
          .last()
          .matches(event -> event.getStatus().equals("OK"));
    }
  }

  @Test
  void theBrokersFailureIsNotTheChunksFault() {
    Deque<RuntimeException> failures = new ArrayDeque<>();
    try (FeaturesDriver driver = new FeaturesDriver(ClientSettings.offline(), throwing(failures))) {
      failures.add(new IllegalStateException(new KafkaException("away")));
      assertThatThrownBy(() -> driver.send(GOOD, List.of(MOMENT))).hasRootCauseMessage("away");
    }
  }

  /** The calibrated model, in a list that throws each of the failures once when it is next read. */
  private static List<Model> throwing(Deque<RuntimeException> failures) {
    return new AbstractList<>() {
      @Override
      public Model get(int index) {
        if (!failures.isEmpty()) {
          throw failures.remove();
        }
        return TestModels.calibrated();
      }

      @Override
      public int size() {
        return 1;
      }
    };
  }

  private static long bytesHeldFor(SampleBlock signal) {
    try (FeaturesDriver driver = new FeaturesDriver()) {
      driver.send(GOOD, seconds(signal, 0, 130));
      return bytesOf(driver);
    }
  }

  private static long bytesOf(FeaturesDriver driver) {
    return driver.state().stream().mapToLong(entry -> entry.value.length).sum();
  }

  private static List<SampleBlock> seconds(SampleBlock signal, int from, int to) {
    return Waves.cut(signal.slice(from * RATE, to * RATE, LAYOUT), RATE, LAYOUT);
  }

  private static SessionInfo session(String headset, String id) {
    return new SessionInfo(headset, id, "p", true, LAYOUT);
  }
}
