package org.affectstream.ops.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.affectstream.analysis.ArchivedModels;
import org.affectstream.classify.ClassifyStage;
import org.affectstream.core.model.Model;
import org.affectstream.core.testing.TestModels;
import org.affectstream.ops.archive.Archives;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.runtime.models.ActivationAction;
import org.affectstream.runtime.models.ModelCatalog;
import org.affectstream.runtime.models.ModelPublisher;
import org.affectstream.runtime.pipeline.Stage;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.ActivationStep;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.FeaturesEvent;
import org.affectstream.store.Archive;
import org.affectstream.store.table.EventTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelsTopicTest {
  private final TestCluster cluster = TestCluster.shared();

  @TempDir Path folder;

  @Test
  void activationsAtOnceAllEnterTheHistory() throws Exception {
    List<Model> models =
        IntStream.range(0, 4).mapToObj(i -> TestModels.relabelled("study " + i, true)).toList();
    CyclicBarrier start = new CyclicBarrier(models.size());
    ExecutorService users = Executors.newCachedThreadPool();
    List<Future<Model>> activations =
        models.stream()
            .map(
                model ->
                    users.submit(
                        () -> {
                          start.await();
                          return activate(model);
                        }))
            .toList();
    users.shutdown();
    for (Future<Model> activation : activations) {
      activation.get();
    }

    assertThat(ModelCatalog.read(cluster.settings()).active().get(0).history())
        .extracting(ActivationStep::getModel)
        .containsExactlyInAnyOrderElementsOf(models.stream().map(Model::id).toList());
  }

  @Test
  void aRealModelUnderASimulatedOneIsActiveAndCanBeRolledBack() {
    Model older = activate(TestModels.relabelled("older", false));
    Model real = activate(TestModels.relabelled("real", false));
    Model simulated = activate(TestModels.plain());
    assertThat(activeIds()).containsExactly(real.id(), simulated.id());

    assertThat(Cli.ok(cluster.command("models", "rollback", real.id())).out()).contains(older.id());

    assertThat(activeIds()).containsExactly(older.id(), simulated.id());
    assertThat(Cli.refusal(cluster.command("models", "rollback", real.id())))
        .contains("not active");
    Cli.ok(cluster.command("models", "rollback"));
    assertThat(activeIds()).containsExactly(older.id());
  }

  @Test
  void aModelIsRemovedOnlyOnceNoWindowWaitsForIt() {
    Model old = activate(TestModels.relabelled("to be removed", true));
    Object[] remove = cluster.command("models", "remove", old.id().substring(0, 8));
    assertThat(Cli.refusal(remove)).contains("is active");
    cluster.send(Topic.FEATURES, "h", List.of(windowFor(old)));
    activate(TestModels.plain());
    assertThat(Cli.refusal(remove)).contains("the classify stage has yet to classify");

    try (Stage classify = ClassifyStage.start(cluster.settings(), folder.resolve("state"))) {
      System.gc(); // Nothing holds the old model now, so the stage must read it from the topic.
      classify.awaitRunning(TestCluster.PATIENCE);
      assertThat(Cli.ok(remove).out()).contains(old.id());
    }

    assertThat(cluster.await(Topic.EMOTION, 1))
        .extracting(EmotionEvent::getModel)
        .containsExactly(old.id());
    assertThat(Cli.ok(cluster.command("models", "list")).out()).doesNotContain(old.id());
    Archives.add(
        folder.resolve("archive"), new EventTable<>(Topic.MODELS), cluster.read(Topic.MODELS));
    assertThat(ArchivedModels.of(Archive.open(folder.resolve("archive"))).model(old.id()))
        .contains(old);
    activate(old);
    assertThat(activeIds()).containsExactly(old.id());
  }

  private Model activate(Model model) {
    try (ModelPublisher publisher = new ModelPublisher(cluster.settings())) {
      publisher.activate(model, ActivationAction.ACTIVATED, "");
    }
    return model;
  }

  private List<String> activeIds() {
    return Cli.ok(cluster.command("models", "list", "--json")).events().stream()
        .filter(model -> model.get("active").asBoolean())
        .map(model -> model.get("id").asText())
        .toList();
  }

  private static FeaturesEvent windowFor(Model model) {
    return FeaturesEvent.newBuilder()
        .setHeadset("h")
        .setSession("s")
        .setParticipant("p")
        .setFirstSample(0)
        .setLength(256)
        .setRate(128)
        .setTime(Instant.EPOCH)
        .setSimulated(true)
        .setModel(model.id())
        .setModelName(model.name())
        .setStatus("OK")
        .setFeatures(Collections.nCopies(model.featureCount(), 0.0))
        .build();
  }
}
