package org.affectstream.core.evaluation;

import static org.affectstream.core.evaluation.Fixtures.planted;
import static org.affectstream.core.evaluation.Fixtures.quick;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.classifier.Classifiers;
import org.affectstream.core.model.Cleaning;
import org.affectstream.core.model.Fitted;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelContent;
import org.affectstream.core.model.ModelFile;
import org.affectstream.core.model.Named;
import org.affectstream.core.model.Recipes;
import org.affectstream.core.model.Safeguards;
import org.affectstream.core.recipe.Recipe;
import org.affectstream.core.signal.Baseline;
import org.affectstream.core.signal.Window;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.core.testing.PlantedStudy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TrainingTest {
  private static final Study SMALL = planted().people(2).trials(3, 7).build();

  static Stream<TrainingSettings> everyMethod() {
    Stream<TrainingSettings.Builder> recipes =
        Recipes.names().stream()
            .map(name -> TrainingSettings.builder().recipe(brief(Named.recipe(name))));
    Stream<TrainingSettings.Builder> classifiers =
        Classifiers.ALL.stream().map(kind -> quick().classifier(Named.classifier(kind.name())));
    Stream<TrainingSettings.Builder> others =
        Stream.of(
            quick().classifier(Options.apply(Named.classifier("lda"), List.of("form=quadratic"))),
            quick().selections(Selections.parse("mi:5")).calibrate(false),
            TrainingSettings.builder()
                .recipe(Named.recipe("alpha-asymmetry"))
                .cleaning(Cleaning.ICA));
    return Stream.of(recipes, classifiers, others)
        .flatMap(Function.identity())
        .map(TrainingSettings.Builder::build);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("everyMethod")
  void aLoadedModelGivesTheBitsOfTheFitThatItCameFrom(
      TrainingSettings settings, @TempDir Path folder) {
    MeasuredStudy data = Fixtures.load(SMALL, settings);
    Fitted fitted =
        new Fitter(data, settings.learning(), CrossValidation.PARTICIPANT, Feedback.NONE)
            .fit(data.design().allRows());
    ModelContent content =
        new ModelContent(
            "emotion",
            null,
            data.design().classes(),
            List.of(),
            data.provenance("label"),
            null,
            data.measuring(),
            settings.learning(),
            fitted,
            Safeguards.NONE);
    ModelFile.write(folder.resolve("model.json"), Model.of(content));

    Model model = ModelFile.read(folder.resolve("model.json"));

    assertThat(model.content().measuring()).isEqualTo(data.measuring());
    assertThat(Model.of(model.content()).id()).isEqualTo(model.id());
    Function<Window, double[]> live =
        model.featureFunction(new Baseline(List.of(signal(model, SMALL.rows().get(0)))));
    List<Window> windows = signal(model, SMALL.trials().get(0)).cut(model.windowing());
    assertThat(windows).hasSize(data.windowCount(0));
    for (int w = 0; w < windows.size(); w++) {
      double[] inTraining = fitted.extractor().features(data.examples(new int[] {0}).rows()[w]);
      assertThat(model.probabilities(inTraining)).isEqualTo(fitted.outputs(inTraining));
      assertThat(live.apply(windows.get(w))).containsExactly(inTraining, within(1e-9));
    }
  }

  @Test
  void theSameStudySettingsAndSeedGiveTheSameId() {
    TrainingSettings.Builder forest =
        quick().classifier(Options.apply(Named.classifier("forest"), List.of("trees=5")));
    String id = train(SMALL, forest).id();

    assertThat(train(new Study("elsewhere/" + SMALL.name(), SMALL.rows()), forest).id())
        .isEqualTo(id);
    assertThat(train(SMALL, forest.seed(1)).id()).isNotEqualTo(id);
  }

  @Test
  void aModelKnowsWhereItCameFrom() {
    Model model = train(SMALL, quick());

    assertThat(model.name()).isEqualTo("emotion");
    assertThat(model.simulated()).isTrue();
    assertThat(model.data().participants()).containsExactly("p1", "p2");
    assertThat(model.data().trials()).isEqualTo(12);
    assertThat(model.heldOut())
        .isEqualTo(Fixtures.evaluate(SMALL, quick().build(), Split.BY_PARTICIPANT).summary());
    assertThat(model.valence(new double[] {0.25, 0.75})).hasValue(0.5);
  }

  @Test
  void classesThatCutAcrossValenceHaveNone() {
    List<Trial> rows = new ArrayList<>();
    for (Trial row : SMALL.rows()) {
      rows.add(
          row.isBaseline() ? row : row.withLabel(row.id().compareTo("t4") < 0 ? "low" : "high"));
    }

    Model model = train(new Study("arousal", rows), quick().target("Arousal"));

    assertThat(model.name()).isEqualTo("arousal");
    assertThat(model.hasValence()).isFalse();
  }

  @Test
  void oneParticipantIsScoredOnHeldOutTrials() {
    List<String> warnings = new ArrayList<>();

    Model model = Training.train(planted().people(1).build(), quick().build(), warnings::add);

    assertThat(model.heldOut().cv()).isEqualTo("trial");
    assertThat(warnings)
        .anyMatch(
            warning ->
                warning.contains("only one participant") && warning.contains("held-out trials"));
  }

  @Test
  void oneTrialOfEachClassGivesAModelWithoutScores() {
    assertThat(train(planted().people(1).trials(1, 8).build(), quick()).heldOut()).isNull();
  }

  @Test
  void aPersonalModelLearnsFromItsOwnerAlone() {
    Model model = train(SMALL, quick().participant("p2"));

    assertThat(model.participant()).isEqualTo("p2");
    assertThat(model.data().participants()).containsExactly("p2");
    assertThatThrownBy(() -> train(SMALL, quick().participant("p9")))
        .hasMessageContaining("the participants are p1, p2");
  }

  private static Named<Recipe> brief(Named<Recipe> recipe) {
    return recipe.name().equals("fghanet")
        ? Options.apply(recipe, List.of("schedule.epochs=1"))
        : recipe;
  }

  private static Model train(Study study, TrainingSettings.Builder settings) {
    return Training.train(study, settings.build(), Feedback.NONE);
  }

  private static Window signal(Model model, Trial row) {
    return PlantedStudy.signalOf(row)
        .select(model.sites().stream().mapToInt(Fixtures.SITES::indexOf).toArray());
  }
}
