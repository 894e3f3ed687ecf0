package org.affectstream.web.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.schemas.avro.SampleChunk;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ThinnerTest {
  private static final SessionInfo SESSION =
      new SessionInfo(
          "h",
          "s",
          "p",
          true,
          new Layout(1000, List.of(Channel.unlimited("Cz", Site.of("Cz"), 2))));

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 40})
  void theChunksSizeChangesNothing(int length) {
    Thinner thinner = new Thinner();

    List<Thinner.Signal> signals =
        IntStream.range(0, 280 / length)
            .mapToObj(c -> thinner.thin(ramp(c * length, length)))
            .flatMap(Optional::stream)
            .toList();

    // Samples 4k to 4k + 3, at 2 µV a count, average 8k + 3.
    assertThat(signals.stream().flatMap(signal -> signal.microvolts().get(0).stream()))
        .containsExactlyElementsOf(IntStream.range(0, 70).mapToObj(k -> 8.0 * k + 3).toList());
    assertThat(signals)
        .allSatisfy(
            signal ->
                assertThat(signal.start())
                    .isEqualTo((signal.microvolts().get(0).get(0) - 3) / 2 / 1000));
  }

  @Test
  void noPointSpansAGap() {
    Thinner thinner = new Thinner();
    thinner.thin(ramp(0, 6));
    assertThat(thinner.thin(ramp(100, 4)).orElseThrow().microvolts().get(0)).containsExactly(203.0);
  }

  private static SampleChunk ramp(int first, int length) {
    return Chunks.toChunk(
        SESSION,
        SampleBlock.ofCounts(
            first, first * 1000L, length, IntStream.range(first, first + length).toArray()),
        false);
  }
}
