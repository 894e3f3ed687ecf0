package org.affectstream.core.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.affectstream.core.base.InputException;
import org.affectstream.core.classifier.Classifier;
import org.affectstream.core.classifier.Classifiers;
import org.affectstream.core.classifier.Logistic;
import org.affectstream.core.model.Named;
import org.affectstream.core.model.Recipes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionsTest {
  @Test
  void everyPartsTextGivesItsSettingsBack() {
    List<Named<?>> parts = new ArrayList<>();
    Recipes.names().forEach(name -> parts.add(Named.recipe(name)));
    Classifiers.ALL.forEach(kind -> parts.add(Named.classifier(kind.name())));

    for (Named<?> part : parts) {
      List<String> words =
          Arrays.stream(Options.text(part.settings()).split(" ", -1))
              .filter(word -> !word.isEmpty())
              .toList();
      assertThat(Options.apply(part, words)).isEqualTo(part);
    }
  }

  @Test
  void valuesAreTypedAndNamesMayBeSpelledAnyWay() {
    Named<Classifier> changed =
        Options.apply(
            Named.classifier("logistic"), List.of("C=1e-2", "l1Ratio = 0.5", "intercept=False"));

    assertThat(changed.settings()).isEqualTo(new Logistic(0.01, 0.5, false));
    assertThat(
            Options.text(
                Options.apply(Named.recipe("fghanet"), List.of("schedule.epochs=3")).settings()))
        .contains("schedule.epochs=3");
  }

  @ParameterizedTest
  @CsvSource({
    "gamma=1,form=linear shrinkage=0.2",
    "shrinkage,name=value",
    "shrinkage=much,not a number",
    "shrinkage=NaN,finite",
    "shrinkage=2,shrinkage",
    "form=round,diagonal-linear"
  })
  void aBadOptionSaysWhatWouldDo(String option, String message) {
    assertThatThrownBy(() -> Options.apply(Named.classifier("lda"), List.of(option)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "24;mi:24",
        "anova;anova:0.05",
        "ANOVA:p<0.01;anova:0.01",
        "anova:12,24,none;anova:12,anova:24,none"
      })
  void selectionsAreParsed(String typed, String meant) {
    assertThat(Selections.text(Selections.parse(typed))).isEqualTo(meant);
  }
}
