package org.affectstream.ops.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.classify.ClassifyStage;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Limits;
import org.affectstream.core.evaluation.SafeguardSettings;
import org.affectstream.core.evaluation.Training;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelContent;
import org.affectstream.core.model.ModelFile;
import org.affectstream.core.model.Named;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.core.study.Study;
import org.affectstream.core.testing.Checkout;
import org.affectstream.core.testing.PlantedStudy;
import org.affectstream.core.testing.Waves;
import org.affectstream.features.FeaturesStage;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.runtime.events.EventJson;
import org.affectstream.runtime.models.ActivationAction;
import org.affectstream.runtime.models.ModelEvents;
import org.affectstream.runtime.models.ModelPublisher;
import org.affectstream.runtime.pipeline.Stage;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.ActivationStep;
import org.affectstream.schemas.avro.DeadLetter;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.ModelEvent;
import org.affectstream.schemas.avro.ModelPart;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * Both topologies on a real broker. The tests share them, each with headsets and a model name of
 * its own.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class StreamingTest {
  private static final Layout LAYOUT = Waves.layout(128, Site.HEADSET);
  private static final Study PLANTED =
      new PlantedStudy().people(2).trials(2, 10).baselineSeconds(0).build();

  private TestCluster cluster;
  private Path folder;
  private List<Stage> stages;

  @BeforeAll
  void start(@TempDir Path temporary) {
    cluster = TestCluster.shared();
    folder = temporary;
    startStages();
  }

  @AfterAll
  void stopStages() {
    stages.forEach(Stage::close);
  }

  private void startStages() {
    Path state = folder.resolve("state-" + UUID.randomUUID());
    stages =
        List.of(
            FeaturesStage.start(cluster.settings(), state),
            ClassifyStage.start(cluster.settings(), state));
    stages.forEach(stage -> stage.awaitRunning(TestCluster.PATIENCE));
  }

  @Test
  void aRealRecordingGivesTheBitsOfPredictWhateverTheChunkSize() {
    Path recording = Checkout.recording("eegmat/Subject03_2.edf");
    Path model = folder.resolve("arithmetic.model");
    Cli.ok(
        "train",
        Checkout.recording("eegmat/study.csv"),
        "--sites",
        Site.join(Site.HEADSET),
        "--name",
        "arithmetic",
        "--out",
        model);
    String id = Cli.ok(cluster.command("models", "publish", model, "--activate")).out().strip();
    List<JsonNode> expected =
        Cli.ok("predict", recording, "--model", model, "--json").events().stream()
            .map(StreamingTest::withoutIds)
            .toList();
    assertThat(expected)
        .extracting(event -> event.get("status").asText())
        .contains("CALIBRATING", "OK");

    List<Integer> sizes = List.of(1, 7, 250, 1000);
    CompletableFuture<?>[] producers =
        Stream.concat(
                sizes.stream()
                    .map(
                        size ->
                            cluster.command(
                                "produce",
                                recording,
                                "--headset",
                                "real-" + size,
                                "--chunk",
                                size,
                                "--speed",
                                "max",
                                "--no-spool")),
                Stream.<Object[]>of(
                    cluster.command(
                        "produce",
                        "simulate",
                        "--headsets",
                        2,
                        "--seconds",
                        40,
                        "--speed",
                        "max",
                        "--no-spool")))
            .map(
                command ->
                    CompletableFuture.runAsync(
                        () -> Cli.ok(command), task -> new Thread(task).start()))
            .toArray(CompletableFuture<?>[]::new);
    CompletableFuture.allOf(producers).join();

    for (int size : sizes) {
      List<EmotionEvent> streamed =
          emotions("real-" + size, expected.size(), event -> event.getModel().equals(id));
      assertThat(
              streamed.stream()
                  .map(event -> withoutIds(new Cli(0, EventJson.line(event), "").json())))
          .containsExactlyElementsOf(expected);
    }
  }

  @Test
  void tenSecondsThenSilenceGiveAllFiveResults() {
    activate(personal("silence", PLANTED, TrainingSettings.builder().hopSeconds(2.0)));
    send("silence", LAYOUT, Waves.block(LAYOUT, 0, 10, Waves.noise(1)), 8);
    assertThat(ownEmotions("silence", 5))
        .extracting(EmotionEvent::getFirstSample)
        .containsExactly(0L, 256L, 512L, 768L, 1024L);
  }

  @Test
  void dataSentTheMomentAModelIsActiveIsClassifiedByIt() {
    List<String> ids = new ArrayList<>();
    for (int round = 0; round < 20; round++) {
      Model model =
          personal(
              "race",
              PLANTED,
              TrainingSettings.builder()
                  .recipe(Named.recipe("band-power"))
                  .hopSeconds(2.0)
                  .seed(round));
      ids.add(model.id());
      activate(model);
      send("race", LAYOUT, Waves.block(LAYOUT, 2 * round, 2 * round + 2, Waves.noise(round)), 64);
      ownEmotions("race", round + 1);
    }
    assertThat(ids).doesNotHaveDuplicates();
    assertThat(ownEmotions("race", 20)).extracting(EmotionEvent::getModel).isEqualTo(ids);
  }

  @Test
  void aGoodModelOutlivesABrokenOneAndARestartWithoutState() {
    Model good = personal("restart", PLANTED, TrainingSettings.builder());
    activate(good);
    List<ActivationStep> history =
        List.of(
            new ActivationStep(Instant.now(), "ACTIVATED", good.id(), ""),
            new ActivationStep(Instant.now(), "ACTIVATED", "broken", ""));
    for (ModelEvent event :
        List.of(
            new ModelEvent(
                Instant.now(),
                new ModelPart("broken", 0, 1, ByteBuffer.wrap(new byte[] {'{'})),
                null),
            ModelEvents.activation("restart", "restart", history))) {
      cluster.send(Topic.MODELS, ModelEvents.key(event), List.of(event));
    }
    cluster.sendBytes(Topic.SAMPLES, "restart", new byte[] {1, 2, 3});
    send("restart", LAYOUT, Waves.block(LAYOUT, 0, 3.5, Waves.noise(1)), 8);
    ownEmotions("restart", 2);
    stopStages();
    startStages();
    send("restart", LAYOUT, Waves.block(LAYOUT, 3.5, 6, Waves.noise(2)), 8);

    List<EmotionEvent> events = ownEmotions("restart", 5);
    assertThat(events)
        .extracting(EmotionEvent::getFirstSample)
        .containsExactly(0L, 128L, 256L, 384L, 512L);
    assertThat(events).extracting(EmotionEvent::getModel).containsOnly(good.id());
    assertThat(cluster.read(Topic.DEAD_LETTERS))
        .singleElement()
        .extracting(DeadLetter::getReason)
        .asString()
        .contains("wire format");
  }

  @Test
  void sixtyFourChannelsAtOneKilohertzFitInTenSecondWindows() {
    activate(
        personal("wide", PLANTED, TrainingSettings.builder().windowSeconds(10.0).hopSeconds(1.0)));
    List<Channel> channels = new ArrayList<>(LAYOUT.channels());
    IntStream.range(8, 64).forEach(c -> channels.add(Channel.unlimited("EEG " + c, null, 1)));
    Layout wide = new Layout(1000, channels);
    send("wide", wide, Waves.block(wide, 0, 12, Waves.noise(1)), Limits.CHUNK_VALUES / 64);
    assertThat(ownEmotions("wide", 3))
        .extracting(EmotionEvent::getStatus)
        .containsExactly("OK", "OK", "OK");
  }

  @Test
  void aModelOfTwentyMegabytesIsPublishedUsedAndRolledBack() {
    Study large = new PlantedStudy().people(1).trials(1, 130).baselineSeconds(0).build();
    Model model =
        personal(
            "large",
            large,
            TrainingSettings.builder()
                .recipe(Named.recipe("tangent"))
                .classifier(Named.classifier("knn"))
                .hopSeconds(0.1));
    Path file = folder.resolve("large.model");
    ModelFile.write(file, model);
    assertThat(file.toFile().length()).isGreaterThan(20_000_000);
    Cli.ok(cluster.command("models", "publish", file, "--activate"));
    send("large", LAYOUT, Waves.block(LAYOUT, 0, 2, Waves.noise(1)), 8);
    assertThat(ownEmotions("large", 1).get(0).getModel()).isEqualTo(model.id());

    Cli.ok(cluster.command("models", "rollback", "--participant", "large"));
    JsonNode shown =
        Cli.ok(cluster.command("models", "show", model.id().substring(0, 8), "--json")).json();
    assertThat(shown.get("active").asBoolean()).isFalse();
    assertThat(shown.get("history").findValuesAsText("action"))
        .containsExactly("ACTIVATED", "ROLLED_BACK");
    assertThat(Cli.ok(cluster.command("models", "list")).out())
        .contains("  " + model.id() + "  large of large  tangent+knn");
  }

  /**
   * A model of that name for the participant of that name, so that it sees no other test's headset.
   */
  private static Model personal(String name, Study study, TrainingSettings.Builder settings) {
    ModelContent general =
        Training.train(
                study,
                settings.safeguards(new SafeguardSettings(true, false, 4)).build(),
                Feedback.NONE)
            .content();
    return Model.of(
        new ModelContent(
            name,
            name,
            general.classes(),
            general.valences(),
            general.data(),
            general.heldOut(),
            general.measuring(),
            general.learning(),
            general.fitted(),
            general.safeguards()));
  }

  private void activate(Model model) {
    try (ModelPublisher publisher = new ModelPublisher(cluster.settings())) {
      publisher.activate(model, ActivationAction.ACTIVATED, "");
    }
  }

  private void send(String name, Layout layout, SampleBlock signal, int chunkLength) {
    SessionInfo session = new SessionInfo(name, name, name, true, layout);
    cluster.send(
        Topic.SAMPLES,
        name,
        Waves.cut(signal, chunkLength, layout).stream()
            .map(block -> Chunks.toChunk(session, block, false))
            .toList());
  }

  private List<EmotionEvent> ownEmotions(String name, int count) {
    return emotions(name, count, event -> event.getModelName().equals(name));
  }

  private List<EmotionEvent> emotions(String headset, int count, Predicate<EmotionEvent> wanted) {
    Predicate<EmotionEvent> ours = wanted.and(event -> event.getHeadset().equals(headset));
    return cluster
        .await(Topic.EMOTION, events -> events.stream().filter(ours).count() >= count)
        .stream()
        .filter(ours)
        .toList();
  }

  private static JsonNode withoutIds(JsonNode event) {
    return ((ObjectNode) event).without(List.of("headset", "session", "participant"));
  }
}
