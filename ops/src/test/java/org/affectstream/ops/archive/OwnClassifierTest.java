package org.affectstream.ops.archive;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.model.ModelFile;
import org.affectstream.core.recording.export.RecordingExport;
import org.affectstream.core.study.Study;
import org.affectstream.core.testing.Checkout;
import org.affectstream.core.testing.OnnxReference;
import org.affectstream.core.testing.PlantedStudy;
import org.affectstream.ops.testing.AnalystPython;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.Program;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.pipeline.Folders;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.FeaturesEvent;
import org.affectstream.store.table.EventTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A classifier from scikit-learn, from its import to the stream and the replay. */
class OwnClassifierTest {
  private static final String EXAMPLE = "examples/own_classifier.py";

  @TempDir Path folder;

  @Test
  void theExampleStreamsScikitLearnsProbabilities() throws IOException {
    Path study = Checkout.recording("eegmat/study.csv");
    assertThat(Files.readAllLines(Checkout.root().resolve(EXAMPLE))).hasSizeLessThanOrEqualTo(30);
    AnalystPython.run(folder, EXAMPLE, study);
    Map<String, String[]> expected = new HashMap<>();
    for (String line : Files.readAllLines(folder.resolve("expected.csv"))) {
      String[] cells = line.split(",", -1);
      expected.put(cells[0] + " " + cells[1], cells);
    }
    String[] header = expected.get("file seconds");
    TestCluster cluster = TestCluster.shared();

    try (LivePipeline pipeline = new LivePipeline(cluster.settings(), folder.resolve("state"))) {
      Cli.ok(cluster.command("models", "publish", folder.resolve("own.model"), "--activate"));
      for (String file : List.of("Subject00_1.edf", "Subject05_1.edf")) {
        Cli.ok(
            cluster.command(
                "produce",
                study.resolveSibling(file),
                "--headset",
                file,
                "--speed",
                "max",
                "--chunk",
                500,
                "--no-spool"));
      }
      pipeline.drain();
    }

    List<Double> gaps = new ArrayList<>();
    for (EmotionEvent event : cluster.read(Topic.EMOTION)) {
      String[] row =
          expected.get(event.getHeadset() + " " + event.getFirstSample() / event.getRate());
      if (row != null && event.getStatus().equals("OK")) {
        for (int c = 2; c < row.length; c++) {
          gaps.add(Math.abs(event.getProbabilities().get(header[c]) - Double.parseDouble(row[c])));
        }
      }
    }
    System.out.println(gaps.size() / 2 + " windows, at most " + Collections.max(gaps) + " apart");
    assertThat(gaps).hasSizeGreaterThan(2 * 280).allMatch(gap -> gap <= 1e-5);
  }

  @Test
  void withoutOnnxRuntimeStagesGiveAStatusAndCommandsSayWhatToDo() throws IOException {
    Path model = folder.resolve("own.model");
    Cli.ok(importing("--out", model));
    TestCluster cluster = TestCluster.shared();
    ProcessBuilder stage =
        withoutOnnx(cluster.command("run", "classify")).directory(folder.toFile());

    try (Program classify = Program.start(stage);
        Program refused =
            Program.start(withoutOnnx(importing("--out", folder.resolve("no.model"))))) {
      String id = Cli.ok(cluster.command("models", "publish", model)).out().strip();
      cluster.send(
          Topic.FEATURES,
          "h",
          List.of(
              new FeaturesEvent(
                  "h",
                  "s",
                  "p",
                  0L,
                  500,
                  250.0,
                  Instant.now(),
                  true,
                  id,
                  "emotion",
                  "OK",
                  "",
                  null,
                  List.of(),
                  List.of(1.0, 0.0, 0.0))));

      EmotionEvent event = cluster.await(Topic.EMOTION, 1).get(0);

      assertThat(event.getStatus()).as(classify.err()).isEqualTo("MODEL_FAILED");
      assertThat(event.getDetail()).startsWith("ONNX Runtime is not installed");
      assertThat(event.getProbabilities()).isEmpty();
      assertThat(refused.awaitExit()).isEqualTo(2);
      assertThat(refused.err()).contains("ONNX Runtime is not installed");
      assertThat(folder.resolve("no.model")).doesNotExist();
    }
  }

  @Test
  void aReplayAllowsForTheLastDigitsOfFloatsAndNoMore() throws IOException {
    TestCluster cluster = TestCluster.shared();
    Path archive = folder.resolve("archive");
    Path recording = folder.resolve("new.bdf");
    Study resting = new PlantedStudy().seed(2).baselineSeconds(40).build();
    RecordingExport.write(resting.baselinesOf("p1").get(0).source(), recording, Feedback.NONE);
    try (LivePipeline pipeline = new LivePipeline(cluster.settings(), folder.resolve("state"))) {
      Cli.ok(cluster.command(importing("--activate")));
      Cli.ok(cluster.command("produce", recording, "--speed", "max", "--no-spool"));
      pipeline.archiveTo(archive);
    }
    List<EmotionEvent> events = new ArrayList<>(cluster.read(Topic.EMOTION));
    events.get(33).getProbabilities().merge("positive", 9e-6, Double::sum);
    events.get(34).getProbabilities().merge("positive", 2e-5, Double::sum);
    Folders.delete(archive.resolve("emotion"));
    Archives.add(archive, new EventTable<>(Topic.EMOTION), events);

    Cli replay =
        Cli.run(
            cluster.command("replay", "--archive", archive, "--participant", "new", "--verify"));

    assertThat(replay.out())
        .as(replay.err())
        .contains(
            "in 1 events; " + (4 * events.size() - 2) + " are identical",
            "In 1 the numbers are up to 9e-06");
  }

  @Test
  void aRefusedImportWritesNothing() {
    Path features = folder.resolve("bands.model");
    assertThat(Cli.refusal(importing("--out", features))).contains("would be overwritten");
    assertThat(Cli.refusal(importing("--out", folder.resolve("own.model"), "--classes", "a,b")))
        .contains("--classes");
    assertThat(
            Cli.refusal(
                "models",
                "import",
                features,
                "--features",
                features,
                "--out",
                folder.resolve("own.model")))
        .contains("bands.model: is not an ONNX file");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("bands.model", "logistic.onnx");
  }

  private Object[] importing(Object... flags) {
    Path features = folder.resolve("bands.model");
    if (!Files.exists(features)) {
      ModelFile.write(features, OnnxReference.featureModel());
    }
    return Stream.concat(
            Stream.of(
                "models",
                "import",
                OnnxReference.write("logistic", folder),
                "--features",
                features),
            Stream.of(flags))
        .toArray();
  }

  private static ProcessBuilder withoutOnnx(Object... arguments) {
    ProcessBuilder process = Cli.process(arguments);
    process
        .command()
        .replaceAll(word -> word.replaceAll("onnxruntime-[\\d.]+\\.jar", "absent.jar"));
    return process;
  }
}
