package org.affectstream.core.recipe.fghanet;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Json;
import org.affectstream.core.classifier.LinearPredictor;
import org.affectstream.core.evaluation.SafeguardSettings;
import org.affectstream.core.evaluation.Training;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelFile;
import org.affectstream.core.model.Named;
import org.affectstream.core.recipe.Recipe;
import org.affectstream.core.study.Study;
import org.affectstream.core.testing.PlantedStudy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The recipe under cross-validation and in a model file. */
class WholeTrainingTest {
  private final Study study = new PlantedStudy().people(3).trials(3, 3).build();

  private Model train(Path checkpoint) {
    Schedule schedule = new Schedule(Stages.ALL, 3, true, LearningRates.QUICK, 0.05);
    Recipe recipe = new FgHaNet(2, BandRange.parse("6-14"), schedule, checkpoint);
    // Tempering would add fits of its own, and scale the dense layer's scores.
    TrainingSettings settings =
        TrainingSettings.builder()
            .recipe(new Named<>("fghanet", recipe))
            .safeguards(new SafeguardSettings(false, true, 4))
            .build();
    return Training.train(study, settings, Feedback.NONE);
  }

  @Test
  void finishedFoldsAreNotTrainedAgainAndTheModelIsTheSame(@TempDir Path folder)
      throws IOException {
    String id = train(null).id();
    assertThat(train(folder).id()).isEqualTo(id);
    File[] files = folder.toFile().listFiles();
    assertThat(files).as("three folds and the final fit").hasSize(4);

    Files.delete(files[0].toPath());
    List<File> kept = List.of(files).subList(1, 4);
    kept.forEach(file -> assertThat(file.setLastModified(0)).isTrue());
    assertThat(train(folder).id()).isEqualTo(id);
    assertThat(files[0]).exists();
    assertThat(kept).map(File::lastModified).containsOnly(0L);
  }

  @Test
  void theModelAppliesTheNetworksOwnDenseLayerToZ() throws IOException {
    byte[] file = ModelFile.bytes(train(null));
    JsonNode fitted = Json.MAPPER.readTree(file).at("/model/fitted");
    LinearPredictor dense =
        Json.MAPPER.treeToValue(fitted.at("/predictor/weights"), LinearPredictor.class);
    double[] z = {1, -2, 0.5, 3, 0, 1, 2, -1};

    assertThat(fitted.get("classifier").isNull()).isTrue();
    assertThat(ModelFile.parse(file, "model").probabilities(z)).isEqualTo(dense.probabilities(z));
  }
}
