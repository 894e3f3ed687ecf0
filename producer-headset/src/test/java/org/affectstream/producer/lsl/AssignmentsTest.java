package org.affectstream.producer.lsl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AssignmentsTest {
  private final Assignments assignments = new Assignments();

  private static Listing stream(String type, String sourceId, String uid) {
    return new Listing("Muse", type, sourceId, "lab-pc", uid, 4, 256, "float32");
  }

  private void list(int second, Listing... streams) {
    assignments.update(List.of(streams), second * 1_000_000_000L);
  }

  @Test
  void namesakesAreRefusedByNameAndFoundBySourceId() throws IOException {
    list(0, stream("EEG", "a", "1"), stream("PPG", "a", "2"), stream("EEG", "b", "3"));

    assertThatThrownBy(() -> assignments.streamFor(assignments.claim("muse")))
        .hasMessageContainingAll("2 such streams", "source id 'a'", "source id 'b'");
    assertThat(assignments.streamFor(assignments.claim("a")).uid()).isEqualTo("1");
    assertThatThrownBy(() -> assignments.streamFor(assignments.claim("a")))
        .hasMessageContaining("another headset");
    assertThatThrownBy(() -> assignments.streamFor(assignments.claim("c")))
        .hasMessageContaining("there are 'Muse'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a"})
  void aSenderThatReturnsIsTheSameHeadset(String sourceId) throws IOException {
    Listing first = stream("EEG", sourceId, "1");
    Listing again = stream("EEG", sourceId, "2");
    list(0, first);
    Assignments.Claim claim = assignments.claimNewcomers().get(first);
    list(60, first);
    assignments.setBroken(claim, true);
    list(61, first, again);

    assertThat(assignments.claimNewcomers()).isEmpty();
    assertThat(assignments.streamFor(claim)).isEqualTo(again);
    assertThat(assignments.claimNewcomers()).isEmpty();
  }

  @Test
  void aSenderThatIsBackBeforeItsEndIsNoticedIsTheSameHeadset() throws IOException {
    Listing first = stream("EEG", "", "1");
    Listing again = stream("EEG", "", "2");
    list(0, first);
    Assignments.Claim claim = assignments.claimNewcomers().get(first);
    for (int second = 60; second <= 65; second++) {
      assignments.setSilent(claim, second >= 62);
      list(second, first, again);
      assertThat(assignments.claimNewcomers()).isEmpty();
      assertThat(assignments.successor(claim)).isEmpty();
    }
    list(66, again);

    assertThat(assignments.claimNewcomers()).isEmpty();
    assertThat(assignments.streamFor(claim)).isEqualTo(again);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLikeStreamBesideOneThatStaysIsANewHeadset(boolean silent) {
    Listing own = stream("EEG", "", "1");
    Listing neighbour = stream("EEG", "", "2");
    list(0, own);
    assignments.setSilent(assignments.claimNewcomers().get(own), silent);
    list(60, own, neighbour);
    list(silent ? 68 : 63, own, neighbour);

    assertThat(assignments.claimNewcomers()).containsOnlyKeys(neighbour);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aHeadsetNeverMovesToAStreamThatRanBesideItsOwn(boolean silent) throws IOException {
    Listing own = stream("EEG", "", "1");
    Listing neighbour = stream("EEG", "", "2");
    list(0, own);
    Assignments.Claim claim = assignments.claim("Muse");
    assignments.streamFor(claim);
    assignments.setSilent(claim, silent);
    list(10, own, neighbour);
    list(60, own, neighbour);
    assignments.setBroken(claim, true);
    list(70, neighbour);

    assertThatThrownBy(() -> assignments.streamFor(claim)).hasMessageContaining("gone");
  }

  @Test
  void ifTwoThatLookAlikeAreBothAwayTheOneThatReturnsIsANewHeadset() {
    list(0, stream("EEG", "", "1"), stream("EEG", "", "2"));
    Collection<Assignments.Claim> claims = assignments.claimNewcomers().values();
    list(60, stream("EEG", "", "3"));

    assertThat(assignments.claimNewcomers()).hasSize(1);
    assertThat(claims).hasSize(2).allMatch(claim -> assignments.successor(claim).isEmpty());
  }
}
