package org.affectstream.runtime.models;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelFile;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.Site;
import org.affectstream.core.testing.TestModels;
import org.affectstream.core.testing.Waves;
import org.affectstream.schemas.avro.ActivationStep;
import org.affectstream.schemas.avro.ModelEvent;
import org.affectstream.schemas.avro.ModelPart;
import org.junit.jupiter.api.Test;

class ModelRegistryTest {
  private static final Layout LAYOUT = Waves.layout(128, Site.HEADSET);
  private static final Model FIRST = TestModels.plain();
  private static final Model SECOND = TestModels.calibrated();

  private static final Model REAL = TestModels.relabelled("real", false);

  private final ModelRegistry registry = new ModelRegistry();

  @Test
  void aPublishedModelIsNotUsedUntilItIsActivated() {
    publish(FIRST);
    assertThat(registry.find(FIRST.id().substring(0, 6))).isEqualTo(FIRST);
    assertThat(inUse("anna")).isEmpty();
    history(null, activated(FIRST.id()));
    assertThat(inUse("anna")).containsExactly(FIRST);
  }

  @Test
  void compactionMayPutTheActivationBeforeTheModel() {
    history(null, activated(FIRST.id()));
    publish(FIRST);
    assertThat(inUse("anna")).containsExactly(FIRST);
  }

  @Test
  void aBrokenModelDoesNotDisplaceAGoodOne() {
    publish(FIRST);
    registry.apply(
        new ModelEvent(
            Instant.EPOCH, new ModelPart("bad", 0, 1, ByteBuffer.wrap(new byte[] {1, 2})), null));
    registry.apply(
        new ModelEvent(
            Instant.EPOCH,
            new ModelPart("alias", 0, 1, ByteBuffer.wrap(ModelFile.bytes(SECOND))),
            null));
    history(null, activated(FIRST.id()), activated("bad"), activated("alias"));
    assertThat(inUse("anna")).containsExactly(FIRST);
  }

  @Test
  void rollbacksWalkBackThroughTheHistory() {
    publish(FIRST);
    publish(SECOND);
    history(null, activated(FIRST.id()), activated(SECOND.id()), rolledBackTo(FIRST.id()));
    assertThat(inUse("anna")).containsExactly(FIRST);
    history(
        null,
        activated(FIRST.id()),
        activated(SECOND.id()),
        rolledBackTo(FIRST.id()),
        rolledBackTo(null));
    assertThat(inUse("anna")).isEmpty();
  }

  @Test
  void aPersonsOwnModelGoesBeforeTheGeneralOne() {
    publish(FIRST);
    publish(SECOND);
    history(null, activated(FIRST.id()));
    history("anna", activated(SECOND.id()));
    assertThat(inUse("anna")).containsExactly(SECOND);
    assertThat(inUse("ben")).containsExactly(FIRST);
  }

  @Test
  void aSimulatedModelNeverSeesARealPerson() {
    publish(FIRST);
    history(null, activated(FIRST.id()));
    history("anna", activated(FIRST.id()));
    assertThat(registry.modelsFor(new SessionInfo("h", "s", "anna", false, LAYOUT))).isEmpty();
    assertThat(registry.modelsFor(new SessionInfo("h", "s", "ben", false, LAYOUT))).isEmpty();
  }

  @Test
  void aSimulatedModelLeavesRealPeopleTheirs() {
    publish(REAL);
    publish(FIRST);
    history(null, activated(REAL.id()), activated(FIRST.id()));

    assertThat(inUse("anna")).containsExactly(FIRST);
    assertThat(registry.modelsFor(new SessionInfo("h", "s", "anna", false, LAYOUT)))
        .containsExactly(REAL);
    assertThat(registry.index().hasModelFor("anna", false)).isTrue();
  }

  @Test
  void aLongHistoryKeepsTheStepThatRealPeopleDependOn() {
    List.of(REAL, FIRST, SECOND).forEach(this::publish);
    List<ActivationStep> steps = List.of(activated(REAL.id()));
    for (int i = 0; i < 150; i++) {
      steps =
          Histories.extended(
              steps,
              activated((i % 2 == 0 ? FIRST : SECOND).id()),
              history -> registry.index().slotOf("", null, history).inUse());
    }

    assertThat(steps).hasSize(100);
    assertThat(registry.index().slotOf("", null, steps).inUse())
        .containsExactly(SECOND.id(), REAL.id());
  }

  @Test
  void removingAModelThatWasRolledBackToLeavesTheOnesBeforeIt() {
    List<ActivationStep> steps =
        List.of(activated("z"), activated("a"), activated("b"), rolledBackTo("a"), activated("c"));

    assertThat(Histories.standing(steps, id -> !id.equals("a"))).containsExactly("z", "c");
  }

  @Test
  void aStageHoldsOnlyTheModelsInUseAndSharesThem() {
    Model old = TestModels.relabelled("old", true);
    List<String> readAgain = new ArrayList<>();
    ModelRegistry stage =
        new ModelRegistry(
            entries -> {
              entries.forEach(entry -> readAgain.add(entry.id()));
              return List.of(old);
            });
    publish(FIRST);
    Stream.of(old, FIRST)
        .flatMap(model -> ModelEvents.parts(model, Instant.EPOCH).stream())
        .forEach(stage::apply);
    stage.apply(ModelEvents.activation(FIRST.name(), null, List.of(activated(old.id()))));
    stage.apply(
        ModelEvents.activation(
            FIRST.name(), null, List.of(activated(old.id()), activated(FIRST.id()))));

    stage.evictUnusedFor(Duration.ZERO);
    System.gc();

    readAgain.clear();
    assertThat(stage.find(FIRST.id())).isSameAs(registry.find(FIRST.id()));
    assertThat(stage.model(old.id())).contains(old);
    assertThat(readAgain).containsExactly(old.id());
  }

  private List<Model> inUse(String participant) {
    return registry.modelsFor(new SessionInfo("h", "s", participant, true, LAYOUT));
  }

  private void publish(Model model) {
    ModelEvents.parts(model, Instant.EPOCH).forEach(registry::apply);
  }

  private void history(String participant, ActivationStep... steps) {
    registry.apply(ModelEvents.activation(FIRST.name(), participant, List.of(steps)));
  }

  private static ActivationStep activated(String id) {
    return new ActivationStep(Instant.EPOCH, "ACTIVATED", id, "");
  }

  private static ActivationStep rolledBackTo(String id) {
    return new ActivationStep(Instant.EPOCH, "ROLLED_BACK", id, "");
  }
}
