package org.affectstream.core.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.model.Named;
import org.affectstream.core.signal.Site;
import org.affectstream.core.testing.PlantedStudy;
import org.junit.jupiter.api.Test;

class AsymmetryTest {
  private static final Site PLANTED = Site.of("C3");

  private static Asymmetry analyse(PlantedStudy study, String recipe) {
    TrainingSettings settings =
        TrainingSettings.builder().recipe(Named.recipe(recipe)).calibrate(false).build();
    return Asymmetry.of(study.build(), settings, 0.05, Feedback.NONE);
  }

  @Test
  void overPeopleOnlyThePlantedPairAndClassStandOut() {
    Asymmetry result = analyse(new PlantedStudy().people(12).trials(2, 8), "wavelet-asymmetry");
    assertThat(result.threshold()).isEqualTo(0.05 / (2 * 5 * 3));
    assertThat(result.participantsNeeded()).isEqualTo(11);
    assertThat(result.simulated()).isTrue();
    assertThat(result.tests().stream().filter(test -> test.participants().significant()))
        .allMatch(test -> test.label().equals("positive") && test.left().equals(PLANTED))
        .filteredOn(test -> test.band().equals("alpha"))
        .singleElement()
        .satisfies(
            test -> {
              assertThat(test.windows().n()).isEqualTo(12 * 2 * 2);
              assertThat(test.participants().median()).isPositive();
              assertThat(test.participants().p()).isEqualTo(2.0 / 4096);
            });
  }

  @Test
  void electrodeGainsFoolTheTestOverWindowsButNotTheOneOverPeople() {
    PlantedStudy nothingPlanted =
        new PlantedStudy().people(12).classes("rest").trials(4, 20).personSpread(0.5);
    List<Asymmetry.Ratio> tests = analyse(nothingPlanted, "alpha-asymmetry").tests();
    assertThat(tests).anyMatch(test -> test.windows().significant());
    assertThat(tests).noneMatch(test -> test.participants().significant());
  }
}
