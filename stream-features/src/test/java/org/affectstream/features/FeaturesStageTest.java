package org.affectstream.features;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.core.testing.TestModels;
import org.affectstream.core.testing.Waves;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.DeadLetter;
import org.affectstream.schemas.avro.SampleChunk;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class FeaturesStageTest {
  private static final Layout LAYOUT = Waves.layout(128, Site.HEADSET);
  private static final SessionInfo ANNA = new SessionInfo("h1", "s1", "anna", true, LAYOUT);
  private static final SessionInfo BEN = new SessionInfo("h2", "s2", "ben", true, LAYOUT);
  private static final SampleBlock SIGNAL = Waves.block(LAYOUT, 0, 40, Waves.noise(1));

  private FeaturesDriver driver = new FeaturesDriver(TestModels.calibrated());

  @AfterEach
  void close() {
    driver.close();
  }

  @Test
  void aRestartAfterAPauseAtAnyPointChangesNothing() {
    List<SampleBlock> blocks = new ArrayList<>();
    for (SampleBlock block : Waves.cut(SIGNAL, 100, LAYOUT)) {
      blocks.add(block.movedTo(block.firstSample(), Math.round(block.time() * 1.0003)));
    }
    List<String> expected = featuresAlone(ANNA, blocks);
    List<String> got = new ArrayList<>();
    for (int from = 0; from < blocks.size(); from += 4) {
      driver.send(ANNA, blocks.subList(from, Math.min(blocks.size(), from + 4)));
      got.addAll(driver.drainJson(Topic.FEATURES));
      driver = driver.restarted();
    }
    assertThat(expected).hasSize(39).last().asString().contains("\"OK\"");
    assertThat(got).isEqualTo(expected);
  }

  @Test
  void aJoinedOpeningKeepsItsGapsAndLooseElectrodes() {
    List<SampleBlock> blocks = new ArrayList<>(Waves.cut(SIGNAL, 64, LAYOUT));
    boolean[] off = new boolean[LAYOUT.channels().size()];
    Arrays.fill(off, true);
    blocks.set(20, blocks.get(20).withLeadOff(off));
    blocks.remove(9);
    List<String> expected = featuresAlone(ANNA, blocks);

    driver.send(ANNA, blocks.subList(0, 72));
    List<String> got = new ArrayList<>(driver.drainJson(Topic.FEATURES));
    // The header, four unbroken stretches, and where the recent chunks are on the topic.
    assertThat(driver.state()).hasSize(6);
    driver = driver.restarted();
    driver.send(ANNA, blocks.subList(72, blocks.size()));
    got.addAll(driver.drainJson(Topic.FEATURES));

    assertThat(expected).last().asString().contains("\"OK\"");
    assertThat(got).isEqualTo(expected);
  }

  @Test
  void samplesSentTwiceCountOnce() {
    List<String> expected = featuresAlone(ANNA, List.of(SIGNAL));
    for (int from = 0; from < SIGNAL.length(); from += 200) {
      SampleBlock overlapping = SIGNAL.slice(from, Math.min(SIGNAL.length(), from + 300), LAYOUT);
      driver.send(ANNA, List.of(overlapping, overlapping));
    }
    assertThat(driver.drainJson(Topic.FEATURES)).isEqualTo(expected);
    assertThat(driver.drain(Topic.DEAD_LETTERS)).isEmpty();
  }

  @Test
  void aRecordingFromLastYearIsNotLateBesideOneFromToday() {
    long today = Times.micros(Instant.parse("2026-06-01T12:00:00Z"));
    List<SampleBlock> recent = Waves.cut(SIGNAL.movedTo(0, today), 500, LAYOUT);
    List<SampleBlock> old =
        Waves.cut(
            Waves.block(LAYOUT, 0, 40, Waves.noise(2))
                .movedTo(0, today - Duration.ofDays(365).toNanos() / 1000),
            500,
            LAYOUT);
    for (int i = 0; i < recent.size(); i++) {
      driver.send(ANNA, recent.subList(i, i + 1));
      driver.send(BEN, old.subList(i, i + 1));
    }
    List<String> both = driver.drainJson(Topic.FEATURES);
    assertThat(both.stream().filter(line -> line.contains("anna")))
        .hasSize(39)
        .isEqualTo(featuresAlone(ANNA, recent));
    assertThat(both.stream().filter(line -> line.contains("ben")))
        .hasSize(39)
        .isEqualTo(featuresAlone(BEN, old));
  }

  @Test
  void stateStopsGrowingAfterTheBaselineAndGoesWithTheSession() {
    List<SampleBlock> seconds = Waves.cut(Waves.block(LAYOUT, 0, 100, Waves.noise(1)), 128, LAYOUT);
    driver.send(ANNA, seconds.subList(0, 40));
    int entries = driver.state().size();
    driver.send(ANNA, seconds.subList(40, 99));
    assertThat(driver.state()).hasSize(entries);
    driver.send(Chunks.toChunk(ANNA, seconds.get(99), true));
    driver.pass(UnsavedChunks.REVIEW_EVERY);
    assertThat(driver.state()).hasSize(1);
    assertThat(driver.drain(Topic.BANDS)).hasSize(99);

    driver.send(ANNA, seconds.subList(95, 100));
    assertThat(driver.drain(Topic.BANDS)).isEmpty();
    assertThat(driver.drain(Topic.DEAD_LETTERS)).isEmpty();
    driver.send(ANNA, List.of(Waves.block(LAYOUT, 100, 101, Waves.noise(1))));
    assertThat(driver.drain(Topic.DEAD_LETTERS))
        .singleElement()
        .extracting(DeadLetter::getReason)
        .asString()
        .contains("has ended");
  }

  @Test
  void aSilentSessionIsForgottenAfterADayAndNoSooner() {
    driver.send(ANNA, List.of(SIGNAL));
    driver.pass(Duration.ofHours(24));
    assertThat(driver.state()).isNotEmpty();
    driver.pass(Duration.ofHours(2));
    assertThat(driver.state()).isEmpty();
  }

  @Test
  void whatCannotBeUsedGoesToDeadLettersAndStopsNobody() {
    SampleBlock second = SIGNAL.slice(0, 128, LAYOUT);
    driver.send(ANNA, List.of(second));
    driver.send("h9", new byte[] {1, 2, 3});
    driver.send("h9", null);
    driver.send("other", driver.encoded(Chunks.toChunk(BEN, second, false)));
    Map<String, Consumer<SampleChunk>> faults = new LinkedHashMap<>();
    faults.put("need 1032 numbers", chunk -> chunk.setLength(129));
    faults.put("rate must be", chunk -> chunk.setRate(Double.NaN));
    faults.put("negative", chunk -> chunk.setFirstSample(-1));
    faults.put("beyond", chunk -> chunk.setFirstSample(Long.MAX_VALUE));
    faults.put("session id", chunk -> chunk.setSession("s".repeat(201)));
    faults.put("leadOff has 1", chunk -> chunk.setLeadOff(List.of(true)));
    faults.put("not an electrode site", chunk -> chunk.getChannels().get(0).setSite("Q9"));
    faults.put("changed within session", chunk -> chunk.setParticipant("ben"));
    for (Consumer<SampleChunk> fault : faults.values()) {
      SampleChunk chunk = Chunks.toChunk(ANNA, second, false);
      fault.accept(chunk);
      driver.send(chunk);
    }
    driver.send(ANNA, List.of(SIGNAL));

    List<DeadLetter> letters = driver.drain(Topic.DEAD_LETTERS);
    assertThat(letters.get(0).getValue()).isEqualTo(ByteBuffer.wrap(new byte[] {1, 2, 3}));
    List<String> causes =
        Stream.concat(Stream.of("no value", "key must be"), faults.keySet().stream()).toList();
    assertThat(letters.subList(1, letters.size()))
        .zipSatisfy(causes, (letter, cause) -> assertThat(letter.getReason()).contains(cause));
    assertThat(driver.drain(Topic.BANDS)).hasSize(39);
  }

  @Test
  void sessionsPastTheLimitAreRefusedUntilOneEnds() {
    driver.close();
    driver =
        new FeaturesDriver(
            ClientSettings.offline().with(SessionLimits.MOST_SESSIONS, "1"), List.of());
    driver.send(ANNA, List.of(SIGNAL));
    driver.send(BEN, List.of(SIGNAL));
    assertThat(driver.drain(Topic.DEAD_LETTERS)).hasSize(1);
    driver.send(Chunks.toChunk(ANNA, SIGNAL.slice(SIGNAL.length(), SIGNAL.length(), LAYOUT), true));
    driver.send(BEN, List.of(SIGNAL));
    assertThat(driver.drain(Topic.BANDS)).hasSize(78);
  }

  private static List<String> featuresAlone(SessionInfo session, List<SampleBlock> blocks) {
    try (FeaturesDriver alone = new FeaturesDriver(TestModels.calibrated())) {
      alone.send(session, blocks);
      return alone.drainJson(Topic.FEATURES);
    }
  }
}
