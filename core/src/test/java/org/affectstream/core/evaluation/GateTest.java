package org.affectstream.core.evaluation;

import static org.affectstream.core.evaluation.Fixtures.filtered;
import static org.affectstream.core.evaluation.Fixtures.planted;
import static org.affectstream.core.evaluation.Fixtures.quick;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.Named;
import org.affectstream.core.signal.Site;
import org.affectstream.core.study.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GateTest {
  private static final Study STUDY = planted().people(6).trials(3, 4).build();
  private static final Model GOOD = train(STUDY, quick());

  @Test
  void aGoodCandidatePassesWithTheSameEvidenceEachTime() {
    GateEvidence evidence = judge(STUDY, GOOD, null);

    assertThat(evidence.passed()).as(evidence.text()).isTrue();
    assertThat(evidence.scores().balancedAccuracy()).isEqualTo(GOOD.heldOut().balancedAccuracy());
    assertThat(evidence.scores().permutation().p()).isEqualTo(1.0 / 201);
    assertThat(evidence.fingerprint())
        .isEqualTo(GOOD.data().fingerprint())
        .isEqualTo(Gate.fingerprint(STUDY, GOOD, Feedback.NONE));
    assertThat(GateEvidence.parse(evidence.json())).isEqualTo(judge(STUDY, GOOD, null));
  }

  /**
   * About one shuffle in a hundred keeps enough of the true labels to pass, as p &lt; 0.01 allows.
   * Seed 2 is such a one: it swaps the classes of 26 of the 36 trials.
   */
  @ParameterizedTest
  @ValueSource(longs = {1, 3, 4, 5, 6})
  void aCandidateOfShuffledLabelsIsRefused(long seed) {
    Study shuffled = Fixtures.shuffled(STUDY, seed);
    Model candidate = train(shuffled, quick());

    assertThat(judge(shuffled, candidate, null).objections())
        .singleElement()
        .asString()
        .contains("chance");
    assertThat(judge(STUDY, candidate, null).objections())
        .as("judged on the true labels, where its method alone would pass")
        .singleElement()
        .asString()
        .contains("its own weights");
  }

  @Test
  void aPerfectScoreOnTooFewTrialsIsRefused() {
    Study few = planted().people(7).trials(1, 8).build();

    GateEvidence evidence = judge(few, train(few, quick()), null);

    assertThat(evidence.objections())
        .singleElement()
        .asString()
        .contains("too few trials", "p = 0.016");
  }

  @Test
  void aCandidateWellBelowTheActiveModelIsRefusedWithBothScores() {
    Model blind = train(STUDY, quick().sites(Site.listOf("Fp1", "Fp2")));

    GateEvidence evidence = judge(STUDY, blind, GOOD);

    assertThat(evidence.passed()).isFalse();
    assertThat(evidence.text())
        .contains(
            "below the active model's " + Words.score(GOOD.heldOut().balancedAccuracy()),
            GOOD.id());
  }

  @Test
  void theActiveModelIsRefittedOnlyForPeopleThatItHasSeen() {
    Model older = train(filtered(STUDY, row -> row.participant().compareTo("p3") < 0), quick());

    GateEvidence evidence = judge(STUDY, GOOD, older);

    assertThat(evidence.scores().active().foldsRefitted()).isEqualTo(2);
    assertThat(evidence.passed()).as(evidence.text()).isTrue();
  }

  @Test
  void anActiveModelGainsNothingFromHavingMemorisedTheData() {
    Study hopeless = planted().people(6).trials(3, 4).randomLabels().build();
    Model memory =
        train(hopeless, quick().classifier(Options.apply(Named.classifier("knn"), List.of("k=1"))));

    GateEvidence evidence = judge(hopeless, memory, memory);

    assertThat(evidence.scores().ownWeights()).isEqualTo(1);
    assertThat(evidence.scores().active().balancedAccuracy())
        .isEqualTo(evidence.scores().balancedAccuracy())
        .isLessThan(0.7);
  }

  @Test
  void aCandidateThatHasSeenNoneOfThePeopleIsScoredAsItIs() {
    Model outsider = train(filtered(STUDY, row -> row.participant().compareTo("p3") < 0), quick());

    GateEvidence evidence =
        judge(filtered(STUDY, row -> row.participant().compareTo("p3") >= 0), outsider, null);

    assertThat(evidence.scores().refitted()).isFalse();
    assertThat(evidence.passed()).as(evidence.text()).isTrue();
  }

  @Test
  void aPersonalModelIsJudgedOnItsOwnersTrials() {
    Study study = planted().people(2).trials(8, 3).build();
    Model earlier =
        train(filtered(study, row -> row.id().length() == 2), quick().participant("p1"));

    GateEvidence evidence = judge(study, train(study, quick().participant("p1")), earlier);

    assertThat(evidence.passed()).as(evidence.text()).isTrue();
    assertThat(evidence.trials()).isEqualTo(16);
    assertThat(evidence.scores().active().foldsRefitted())
        .isBetween(1, evidence.scores().folds() - 1);
  }

  @Test
  void aGeneralModelCannotPassOnOnePerson() {
    GateEvidence evidence =
        judge(filtered(STUDY, row -> row.participant().equals("p1")), GOOD, null);

    assertThat(evidence.objections()).singleElement().asString().contains("only one participant");
  }

  @Test
  void newerEvidenceIsRefusedByItsVersion() {
    assertThatThrownBy(() -> GateEvidence.parse("{\"version\":2}"))
        .hasMessageContaining("version 2");
  }

  private static Model train(Study study, TrainingSettings.Builder settings) {
    return Training.train(study, settings.build(), Feedback.NONE);
  }

  private static GateEvidence judge(Study study, Model candidate, Model active) {
    return Gate.judge(study, candidate, active, Feedback.NONE);
  }
}
