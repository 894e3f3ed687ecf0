package org.affectstream.runtime.models;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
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
