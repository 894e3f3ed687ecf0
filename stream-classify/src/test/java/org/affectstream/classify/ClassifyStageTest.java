package org.affectstream.classify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.affectstream.core.model.Model;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.session.Status;
import org.affectstream.core.session.WindowFeatures;
import org.affectstream.core.session.WindowStamp;
import org.affectstream.core.signal.Site;
import org.affectstream.core.testing.TestModels;
import org.affectstream.core.testing.Waves;
import org.affectstream.runtime.events.WindowEvents;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.DeadLetter;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.FeaturesEvent;
import org.affectstream.schemas.avro.ValenceEvent;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ClassifyStageTest {
  private static final ClientSettings SETTINGS = ClientSettings.offline();
  private static final Model KNOWN = TestModels.plain();
  private static final Model LATE = TestModels.calibrated();

  private final Map<String, Model> models = new HashMap<>(Map.of(KNOWN.id(), KNOWN));
  private final TopologyTestDriver driver =
      new TopologyTestDriver(
          ClassifyStage.topology(SETTINGS, id -> Optional.ofNullable(models.get(id))));

  @AfterEach
  void close() {
    driver.close();
  }

  @Test
  void valenceIsTheClassesValencesWeightedByTheirProbabilities() {
    send(event("h1", 0, KNOWN));
    EmotionEvent emotion = drain(Topic.EMOTION).get(0);
    double positive = emotion.getProbabilities().get("positive");
    assertThat(positive).isEqualTo(KNOWN.probabilities(new double[KNOWN.featureCount()])[1]);
    assertThat(emotion.getLabel()).isEqualTo(positive > 0.5 ? "positive" : "negative");
    assertThat(drain(Topic.VALENCE).get(0).getValence()).isCloseTo(2 * positive - 1, within(1e-12));
  }

  @Test
  void aWindowWithoutFeaturesGivesItsStatusAndNoGuess() {
    FeaturesEvent event = event("h1", 0, KNOWN);
    event.setStatus("RAILED");
    event.setFeatures(List.of());
    send(event);
    EmotionEvent emotion = drain(Topic.EMOTION).get(0);
    assertThat(emotion.getStatus()).isEqualTo("RAILED");
    assertThat(emotion.getLabel()).isNull();
    assertThat(emotion.getProbabilities()).isEmpty();
    assertThat(drain(Topic.VALENCE).get(0).getValence()).isNull();
  }

  @Test
  void eachSessionIsSmoothedAloneAndAWindowWithoutAResultAddsNothing() {
    FeaturesEvent railed = event("h1", 128, KNOWN);
    railed.setStatus("RAILED");
    FeaturesEvent otherSession = varied(128);
    otherSession.setSession("other");
    List.of(event("h1", 0, KNOWN), railed, otherSession, varied(256)).forEach(this::send);

    List<ValenceEvent> events = drain(Topic.VALENCE);
    double old = Math.exp(-2.0 / 4);
    double mean = (old * events.get(0).getValence() + events.get(3).getValence()) / (old + 1);

    assertThat(events.get(3).getValence()).isNotCloseTo(events.get(0).getValence(), within(1e-6));
    assertThat(events.get(1).getSmoothedValence()).isNull();
    assertThat(events.get(2).getSmoothedValence()).isEqualTo(events.get(2).getValence());
    assertThat(events.get(3).getSmoothedValence()).isCloseTo(mean, within(1e-12));
    assertThat(events).extracting(ValenceEvent::getEvidence).containsOnly(KNOWN.evidence().name());
  }

  @Test
  void aSessionsMeanIsForgottenAfterTwoDaysOfOtherRecords() {
    KeyValueStore<String, byte[]> means = driver.getKeyValueStore(ClassifyStage.MEANS_STORE);
    var input =
        driver.createInputTopic(
            SETTINGS.topic(Topic.FEATURES), new StringSerializer(), new ByteArraySerializer());

    input.pipeInput("h1", encoded(event("h1", 0, KNOWN)), 1);
    input.pipeInput("h2", encoded(event("h2", 0, KNOWN)), Duration.ofHours(47).toMillis());
    assertThat(countOf(means)).isEqualTo(2);
    input.pipeInput("h2", encoded(event("h2", 128, KNOWN)), Duration.ofHours(51).toMillis());
    assertThat(countOf(means)).isEqualTo(1);
  }

  private static FeaturesEvent varied(long firstSample) {
    FeaturesEvent event = event("h1", firstSample, KNOWN);
    event.setFeatures(new Random(1).doubles(KNOWN.featureCount(), -9, 9).boxed().toList());
    return event;
  }

  @Test
  void aHeadsetWaitsInOrderForItsModelWhileOthersGoOn() {
    send(event("h1", 0, LATE));
    send(event("h1", 128, KNOWN));
    send(event("h2", 256, KNOWN));
    driver.advanceWallClockTime(Duration.ofSeconds(1));
    assertThat(drain(Topic.EMOTION)).extracting(EmotionEvent::getHeadset).containsExactly("h2");
    assertThat(storedAnew().size()).isEqualTo(2);

    models.put(LATE.id(), LATE);
    driver.advanceWallClockTime(Duration.ofSeconds(1));
    assertThat(drain(Topic.EMOTION))
        .extracting(EmotionEvent::getFirstSample)
        .containsExactly(0L, 128L);
    assertThat(storedAnew().size()).isZero();
  }

  @Test
  void aModelThatNeverComesEndsInADeadLetter() {
    send(event("h1", 0, LATE));
    send(event("h1", 128, KNOWN));
    driver.advanceWallClockTime(FeaturesProcessor.LONGEST_WAIT.plusSeconds(1));
    assertThat(drain(Topic.DEAD_LETTERS))
        .singleElement()
        .extracting(DeadLetter::getReason)
        .asString()
        .contains(LATE.id());
    assertThat(drain(Topic.EMOTION)).extracting(EmotionEvent::getFirstSample).containsExactly(128L);
  }

  @Test
  void badRecordsGoToDeadLetters() {
    FeaturesEvent tooFew = event("h1", 0, KNOWN);
    tooFew.setFeatures(List.of(1.0));
    send(tooFew);
    send("h1", new byte[] {9});
    send("h1", null);
    send(event("h1", 128, KNOWN));
    assertThat(drain(Topic.DEAD_LETTERS))
        .extracting(DeadLetter::getOffset)
        .containsExactly(0L, 1L, 2L);
    assertThat(drain(Topic.EMOTION)).hasSize(1);
  }

  /** The parked events as a restarted stage would find them. */
  private ParkedEvents storedAnew() {
    KeyValueStore<byte[], byte[]> store = driver.getKeyValueStore(ClassifyStage.STORE);
    return new ParkedEvents(
        store,
        ClassifyStageTest::encoded,
        bytes ->
            SETTINGS
                .serde(Topic.FEATURES)
                .deserializer()
                .deserialize(SETTINGS.topic(Topic.FEATURES), bytes));
  }

  private static FeaturesEvent event(String headset, long firstSample, Model model) {
    SessionInfo session = new SessionInfo(headset, "s", "p", true, Waves.layout(128, Site.HEADSET));
    return WindowEvents.features(
        new WindowStamp(session, firstSample, 256, 0),
        model,
        new WindowFeatures(Status.OK, "", null, Set.of(), new double[model.featureCount()]));
  }

  private static byte[] encoded(FeaturesEvent event) {
    return SETTINGS
        .serde(Topic.FEATURES)
        .serializer()
        .serialize(SETTINGS.topic(Topic.FEATURES), event);
  }

  private void send(FeaturesEvent event) {
    send(event.getHeadset(), encoded(event));
  }

  private void send(String key, byte[] value) {
    driver
        .createInputTopic(
            SETTINGS.topic(Topic.FEATURES), new StringSerializer(), new ByteArraySerializer())
        .pipeInput(key, value);
  }

  private <V extends SpecificRecord> List<V> drain(Topic<V> topic) {
    return driver
        .createOutputTopic(
            SETTINGS.topic(topic), new StringDeserializer(), SETTINGS.serde(topic).deserializer())
        .readValuesToList();
  }

  private static long countOf(KeyValueStore<String, byte[]> means) {
    return means.approximateNumEntries() - (means.get(RunningMeans.ANSWERED_KEY) == null ? 0 : 1);
  }
}
