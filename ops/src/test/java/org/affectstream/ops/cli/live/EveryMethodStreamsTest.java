package org.affectstream.ops.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.classify.ClassifyStage;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.classifier.Classifiers;
import org.affectstream.core.evaluation.Training;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Cleaning;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelFile;
import org.affectstream.core.model.Named;
import org.affectstream.core.model.Recipes;
import org.affectstream.core.recipe.Recipe;
import org.affectstream.core.recipe.fghanet.FgHaNet;
import org.affectstream.core.recipe.fghanet.LearningRates;
import org.affectstream.core.recipe.fghanet.Schedule;
import org.affectstream.core.recipe.fghanet.Stages;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.export.RecordingExport;
import org.affectstream.core.recording.files.Recordings;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.core.testing.PlantedStudy;
import org.affectstream.core.testing.Waves;
import org.affectstream.features.FeaturesStage;
import org.affectstream.ops.testing.Cli;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.runtime.events.EventJson;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every recipe and classifier, saved and loaded, gives the same bits in the topologies as in {@code
 * predict}.
 */
class EveryMethodStreamsTest {
  private static final ClientSettings SETTINGS = ClientSettings.offline();
  private static final Study STUDY = new PlantedStudy().people(2).trials(2, 7).build();

  @TempDir Path folder;

  static Stream<Arguments> methods() {
    return Stream.of(
            Recipes.names().stream()
                .map(
                    recipe ->
                        Arguments.of(
                            recipe, TrainingSettings.builder().recipe(brieflyTrained(recipe)))),
            Classifiers.ALL.stream()
                .map(
                    kind ->
                        Arguments.of(
                            kind.name(),
                            TrainingSettings.builder()
                                .recipe(Named.recipe("alpha-asymmetry"))
                                .classifier(Named.classifier(kind.name())))),
            Stream.of(Arguments.of("ica", TrainingSettings.builder().cleaning(Cleaning.ICA))))
        .flatMap(Function.identity());
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("methods")
  void theTopologiesAgreeWithPredict(String name, TrainingSettings.Builder method)
      throws IOException {
    Path file = folder.resolve(name + ".model");
    ModelFile.write(file, Training.train(STUDY, method.build(), Feedback.NONE));
    Path recording = simulatedFile();
    List<String> expected =
        Cli.ok("predict", recording, "--model", file, "--json").out().lines().toList();

    assertThat(expected).last().asString().contains("\"status\":\"OK\"");
    assertThat(streamed(ModelFile.read(file), recording, Topic.EMOTION))
        .containsExactlyElementsOf(expected);
  }

  /** The recording has a blink at 34 s, and loses O2 at 37 s. */
  @ParameterizedTest
  @CsvSource({
    "--rereference average, emotion, FLAT",
    "'--rereference C3,C4', emotion, FLAT",
    "--without-sites O2, emotion, BLINK",
    "--interpolate, emotion, INTERPOLATED",
    "--reject blink, emotion, REJECTED",
    "--reject-above 300, emotion, REJECTED",
    "'--recipe-option bank=4-8,8-13', emotion, smoothedLabel",
    "--split-at 0 --target valence, emotion, high",
    "--regress --target valence, valence, smoothedValence",
    "--regress --name arousal, emotion, smoothedValue"
  })
  void soDoesEveryOption(String flags, String topic, String shown) throws IOException {
    StringBuilder table = new StringBuilder("file,participant,label,valence\n");
    for (Trial row : new PlantedStudy().people(2).trials(1, 7).ratings(5, "Fp1").build().rows()) {
      String name = row.source().name() + ".bdf";
      RecordingExport.write(row.source(), folder.resolve(name), Feedback.NONE);
      table.append(
          String.join(
                  ",", name, row.participant(), row.label(), row.isBaseline() ? "" : row.label())
              + "\n");
    }
    Path study = Files.writeString(folder.resolve("study.csv"), table);
    Path file = folder.resolve("option.model");
    Cli.ok(
        Stream.concat(Stream.of("train", study, "--out", file), Stream.of(flags.split(" ", -1)))
            .toArray());
    Path recording = disturbedFile();

    String expected = Cli.ok("predict", recording, "--model", file, "--json").out();

    assertThat(expected).contains("\"status\":\"OK\"", shown);
    assertThat(streamed(ModelFile.read(file), recording, Topic.named(topic).orElseThrow()))
        .containsExactlyElementsOf(expected.lines().toList());
  }

  private Path disturbedFile() throws IOException {
    Window signal =
        PlantedStudy.signalOf(
            new PlantedStudy().seed(2).baselineSeconds(42).build().baselinesOf("p1").get(0));
    Arrays.fill(signal.microvolts(7), 37 * 128, signal.length(), 0);
    IntStream.range(0, 40)
        .forEach(i -> signal.microvolts(0)[34 * 128 + 40 + i] += 400 * Math.sin(Math.PI * i / 40));
    StringBuilder text = new StringBuilder("time," + Site.join(Site.HEADSET) + "\n");
    for (int i = 0; i < signal.length(); i++) {
      text.append(i / 128.0);
      for (int c = 0; c < signal.channelCount(); c++) {
        text.append(',').append(signal.microvolts(c)[i]);
      }
      text.append('\n');
    }
    ReadOptions simulated =
        new ReadOptions(null, List.of(), null, null, List.of(), "", 0, false, true);
    Path file = folder.resolve("h.bdf");
    RecordingExport.write(
        Recordings.source(Files.writeString(folder.resolve("h.csv"), text), simulated),
        file,
        Feedback.NONE);
    return file;
  }

  private static List<String> streamed(Model model, Path recording, Topic<?> topic) {
    List<byte[]> features =
        through(
            FeaturesStage.topology(SETTINGS, session -> List.of(model)),
            Topic.SAMPLES,
            chunksOf(recording),
            Topic.FEATURES);
    return through(
            ClassifyStage.topology(SETTINGS, id -> Optional.of(model)),
            Topic.FEATURES,
            features,
            topic)
        .stream()
        .map(bytes -> EventJson.line(SETTINGS.serde(topic).deserializer().deserialize("", bytes)))
        .toList();
  }

  private static Named<Recipe> brieflyTrained(String name) {
    Named<Recipe> recipe = Named.recipe(name);
    Schedule brief = new Schedule(Stages.ALL, 1, false, LearningRates.QUICK, 0);
    return recipe.settings() instanceof FgHaNet network
        ? recipe.with(new FgHaNet(2, network.bands(), brief, null))
        : recipe;
  }

  private Path simulatedFile() {
    Path file = folder.resolve("h.bdf");
    RecordingExport.write(
        new PlantedStudy().seed(2).baselineSeconds(42).build().baselinesOf("p1").get(0).source(),
        file,
        Feedback.NONE);
    return file;
  }

  private static List<byte[]> chunksOf(Path file) {
    List<byte[]> chunks = new ArrayList<>();
    try (Recording recording = Recordings.source(file, ReadOptions.NONE).open(Feedback.NONE)) {
      SessionInfo session = new SessionInfo("h", "offline", "h", true, recording.info().layout());
      for (SampleBlock block = recording.next(); block != null; block = recording.next()) {
        for (SampleBlock piece : Waves.cut(block, 373, session.layout())) {
          chunks.add(
              SETTINGS
                  .serde(Topic.SAMPLES)
                  .serializer()
                  .serialize("", Chunks.toChunk(session, piece, false)));
        }
      }
    }
    return chunks;
  }

  private static List<byte[]> through(
      Topology topology, Topic<?> in, List<byte[]> values, Topic<?> out) {
    try (TopologyTestDriver driver = new TopologyTestDriver(topology)) {
      var input =
          driver.createInputTopic(
              SETTINGS.topic(in), new StringSerializer(), new ByteArraySerializer());
      values.forEach(value -> input.pipeInput("h", value));
      return driver
          .createOutputTopic(
              SETTINGS.topic(out), new StringDeserializer(), new ByteArrayDeserializer())
          .readValuesToList();
    }
  }
}
