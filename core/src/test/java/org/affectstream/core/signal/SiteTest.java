package org.affectstream.core.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteTest {
  @ParameterizedTest
  @CsvSource({
    "fp1,Fp1,Fp2",
    "T3,T7,T8",
    "FCZ,FCz,FCz",
    "tp9,TP9,TP10",
    "PO10,PO10,PO9",
    " cb2 ,CB2,CB1"
  })
  void anySpellingGivesTheSiteAndItsMirror(String spelling, String name, String mirror) {
    assertThat(Site.of(spelling).name()).isEqualTo(name);
    assertThat(Site.of(spelling).mirror().name()).isEqualTo(mirror);
  }

  @Test
  void anUnknownSiteListsTheKnownOnes() {
    assertThatThrownBy(() -> Site.of("Q7"))
        .hasMessageContaining("'Q7'")
        .hasMessageContaining("Fp1 Fp2");
  }

  @Test
  void pairsNeedBothMembersInEitherOrder() {
    assertThat(SitePair.among(Site.listOf("F4", "Cz", "F3", "O1")))
        .extracting(SitePair::toString)
        .containsExactly("F3/F4");
  }
}
