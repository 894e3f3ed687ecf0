package org.affectstream.ops.archive;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.affectstream.analysis.Promotion;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.evaluation.GateEvidence;
import org.affectstream.core.evaluation.Training;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.Named;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.affectstream.runtime.models.ActiveModel;
import org.affectstream.runtime.models.ModelCatalog;
import org.affectstream.schemas.avro.ActivationStep;
import org.affectstream.store.Archive;
import org.affectstream.store.folder.ArchiveFormat;
import org.affectstream.store.folder.FolderLock;
import org.affectstream.store.label.StudyOptions;
import org.affectstream.store.upkeep.Upkeep;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RetrainTest {
  private static final Study STUDY = SimulatedPeople.study(3, 1);
  private static final List<String> QUICK =
      List.of("--recipe", "band-power", "--recipe-option", "bank=classic", "--classifier", "lda");

  @TempDir Path folder;
  private final TestCluster cluster = TestCluster.shared();

  @Test
  void aCandidateTrainedOnShuffledLabelsIsRefusedAndTheRealOnePasses() {
    Path archive = Archives.of(STUDY, folder);
    TrainingSettings settings =
        TrainingSettings.builder()
            .recipe(Named.recipe("band-power"))
            .classifier(Named.classifier("lda"))
            .build();
    Model shuffled =
        Training.train(
            shuffled(Archive.open(archive).study(StudyOptions.DEFAULTS)), settings, Feedback.NONE);

    Promotion refusal = Promotion.run(cluster.settings(), archive, shuffled, false, Feedback.NONE);
    assertThat(refusal.outcome()).isEqualTo(Promotion.Outcome.REFUSED);
    assertThat(history()).isEmpty();

    JsonNode real = retrain(archive, "--promote").json();
    assertThat(real.get("promotion").asText()).isEqualTo("PROMOTED");
    assertThat(GateEvidence.parse(history().get(0).getEvidence()).candidate())
        .isEqualTo(real.get("id").asText());
    assertThat(Path.of(real.get("report").asText())).content().contains("<html");

    JsonNode again = retrain(archive, "--promote").json();
    assertThat(List.of(again.get("unchanged").asText(), again.get("promotion").asText()))
        .containsExactly("true", "ALREADY_ACTIVE");
    assertThat(history()).hasSize(1);

    String told =
        Cli.ok(
                cluster.command(
                    "archive",
                    "forget",
                    STUDY.participants().get(0),
                    "--archive",
                    archive,
                    "--yes"))
            .out();
    assertThat(told).contains(real.get("id").asText(), "for 7 days");
    assertThat(Path.of(real.get("report").asText())).doesNotExist();
  }

  @Test
  void anotherSeedGetsNoSecondChanceAndForceIsRecorded() {
    Path archive = Archives.of(shuffled(STUDY), folder);

    Cli first = retrain(archive, "--promote");
    Cli reseeded = retrain(archive, "--promote", "--seed", "7");
    assertThat(List.of(first.exit(), reseeded.exit())).containsExactly(1, 1);
    assertThat(first.err()).contains("the gate refused");
    assertThat(reseeded.json().get("id")).isNotEqualTo(first.json().get("id"));
    assertThat(reseeded.json().get("gate")).isEqualTo(first.json().get("gate"));

    assertThat(retrain(archive, "--promote", "--force").exit()).isZero();
    assertThat(history()).extracting(ActivationStep::getAction).containsExactly("FORCED");
  }

  @Test
  void theArchivesValenceIsLearntAsANumberAndPassesTheGate() {
    Path archive = Archives.of(STUDY, folder);

    JsonNode run =
        Cli.ok(
                cluster.command(
                    "retrain",
                    "--json",
                    "--archive",
                    archive,
                    "--target",
                    "valence",
                    "--regress",
                    "--promote"))
            .json();

    assertThat(run.at("/regression/correlation").asDouble()).isGreaterThan(0.8);
    assertThat(run.get("promotion").asText()).isEqualTo("PROMOTED");
    assertThat(Path.of(run.get("report").asText())).content().contains("Concordance");
  }

  @Test
  void runsTakeTurns() {
    ArchiveFormat.create(folder);
    try (FolderLock unused = Upkeep.takeTurn(folder)) {
      assertThat(retrain(folder).err()).contains("is at work on it");
    }
    assertThat(retrain(folder).err()).contains("no session has a marked trial");
  }

  private Cli retrain(Path archive, String... flags) {
    return Cli.run(
        cluster.command(
            Stream.of(List.of("retrain", "--json", "--archive", archive), QUICK, List.of(flags))
                .flatMap(List::stream)
                .toArray()));
  }

  private List<ActivationStep> history() {
    return ModelCatalog.read(cluster.settings())
        .active("emotion", null)
        .map(ActiveModel::history)
        .orElse(List.of());
  }

  private static Study shuffled(Study study) {
    List<String> labels = new ArrayList<>(study.trials().stream().map(Trial::label).toList());
    Collections.shuffle(labels, new Random(1));
    Iterator<String> next = labels.iterator();
    return new Study(
        study.name(),
        study.rows().stream()
            .map(row -> row.isBaseline() ? row : row.withLabel(next.next()))
            .toList());
  }
}
