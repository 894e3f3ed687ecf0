package org.affectstream.producer.play;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.SampleBuffer;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.producer.simulate.SimulatedHeadset;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.affectstream.producer.testing.Collected;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.SampleChunk;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlayerTest {
  private static final Instant DATE = Instant.parse("2011-01-01T19:05:00Z");

  private final Collected sent = new Collected();
  private final List<String> warnings = new ArrayList<>();

  /** Sample i of each channel holds 1000 * (the first letter of its site) + i % 997. */
  private record Ramp(
      double rate,
      List<String> sites,
      double scale,
      int samples,
      Instant start,
      List<Annotation> annotations)
      implements RecordingSource {
    static Ramp of(double scale, int samples, String... sites) {
      return new Ramp(100, List.of(sites), scale, samples, DATE, List.of());
    }

    @Override
    public String name() {
      return "ramp";
    }

    @Override
    public Recording open(Feedback feedback) {
      Layout layout =
          new Layout(
              rate,
              sites.stream().map(site -> Channel.unlimited(site, Site.of(site), scale)).toList());
      return new Recording() {
        private int position;

        @Override
        public RecordingInfo info() {
          return new RecordingInfo("ramp", layout, start, false);
        }

        @Override
        public SampleBlock next() {
          int first = position;
          int length = Math.min(37, samples - first);
          position += length;
          IntUnaryOperator count =
              k -> 1000 * sites.get(k / length).charAt(0) + (first + k % length) % 997;
          long time = (start == null ? 0 : Times.micros(start)) + layout.micros(first);
          return length == 0
              ? null
              : SampleBlock.ofCounts(
                  first,
                  time,
                  length,
                  IntStream.range(0, length * sites.size()).map(count).toArray());
        }

        @Override
        public List<Annotation> annotations() {
          return annotations;
        }

        @Override
        public void close() {}
      };
    }

    Window window(long first, int length) {
      Recording recording = open(Feedback.NONE);
      SampleBuffer buffer = new SampleBuffer(recording.info().layout());
      Stream.generate(recording::next).takeWhile(Objects::nonNull).forEach(buffer::add);
      return buffer.window(first, length);
    }
  }

  private void play(RecordingSource source, int chunkLength) {
    try (Player player =
        new Player(
            List.of(new PlayedRecording("h", "p", source, Feedback.NONE)), sent, chunkLength)) {
      player.play(Player.TO_THE_END, Player.FULL_SPEED);
    }
  }

  private void play(double seconds, Trial... rows) {
    try (Player player =
        new Player(PlayedParticipant.allOf(new Study("s", List.of(rows)), warnings::add), sent)) {
      player.play(seconds, Player.FULL_SPEED);
    }
  }

  private static Trial row(String label, Ramp source, double start, double end) {
    return new Trial(label + start, "p", label, source, start, end, null, "row");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 250, 1000})
  void countsArriveUnchangedInChunksOfAnySize(int length) {
    Ramp ramp = Ramp.of(0.5, 1234, "C3", "O1");
    play(ramp, length);

    List<SampleChunk> chunks = sent.chunks();
    assertThat(chunks.subList(0, chunks.size() - 2))
        .allMatch(chunk -> chunk.getLength() == length && chunk.getValues().isEmpty());
    assertThat(chunks)
        .allMatch(chunk -> chunk.getTime().equals(DATE.plusMillis(10 * chunk.getFirstSample())));
    assertThat(chunks)
        .filteredOn(SampleChunk::getLast)
        .containsExactly(chunks.get(chunks.size() - 1));
    assertThat(Collected.buffer(chunks).window(0, 1234).microvolts(1))
        .isEqualTo(ramp.window(0, 1234).microvolts(1));
  }

  @Test
  void aChunkPastTheLimitIsRefusedBeforeAnythingIsSent() {
    assertThatThrownBy(() -> play(Ramp.of(1, 10, "C3", "C4"), 40_001))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("40000");
    assertThat(sent.chunks()).isEmpty();
  }

  @Test
  void anUndatedFileStartsNowAndItsAnnotationsBecomeMarkers() {
    Instant before = Instant.now().minusMillis(1);
    play(
        new Ramp(
            100,
            List.of("Cz"),
            1,
            300,
            null,
            List.of(new Annotation(250, 0, "late"), new Annotation(20, 1.5, "early"))),
        0);

    SampleChunk first = sent.chunks().get(0);
    assertThat(first.getTime()).isBetween(before, Instant.now());
    assertThat(sent.markers()).extracting(Marker::getText).containsExactly("early", "late");
    Marker early = sent.markers().get(0);
    assertThat(List.of(early.getSession(), early.getSample(), early.getDuration(), early.getTime()))
        .isEqualTo(List.of(first.getSession(), 20L, 1.5, first.getTime().plusMillis(200)));
  }

  @Test
  void aStudyPlaysItsBaselineFirstAndEachRowOnAWholeSecondAfterAGap() {
    Ramp ramp = Ramp.of(0.5, 5000, "C3");
    play(
        Player.TO_THE_END,
        row("a", ramp, 4.7, 7.73),
        row("baseline", ramp, 10, 40),
        row("b", ramp, 45, Double.POSITIVE_INFINITY));

    assertThat(sent.markers())
        .extracting(
            marker -> marker.getLabel() + " " + marker.getSample() + " " + marker.getDuration())
        .containsExactly("baseline 0 30.0", "a 3100 3.03", "b 3500 5.0");
    SampleBuffer signal = Collected.buffer(sent.chunks());
    assertThat(signal.window(0, 3000).microvolts(0))
        .isEqualTo(ramp.window(1000, 3000).microvolts(0));
    assertThat(signal.window(3100, 303).microvolts(0))
        .isEqualTo(ramp.window(470, 303).microvolts(0));
    assertThat(signal.window(0, 3001)).isNull();
    assertThat(signal.window(3100, 304)).isNull();
    assertThat(warnings).isEmpty();
  }

  @Test
  void filesWithOtherScalesAndChannelOrderKeepTheirMicrovolts() {
    Ramp second = Ramp.of(0.3, 200, "O1", "C3");
    play(Player.TO_THE_END, row("a", Ramp.of(0.5, 200, "C3", "O1"), 0, 2), row("b", second, 0, 2));

    assertThat(sent.sessions()).hasSize(1);
    assertThat(Collected.buffer(sent.chunks()).window(300, 200).microvolts(0))
        .isEqualTo(second.window(0, 200).microvolts(1));
  }

  @Test
  void filesWithOtherChannelsMakeAnotherSession() {
    play(
        Player.TO_THE_END,
        row("a", Ramp.of(1, 200, "C3"), 0, 2),
        row("b", Ramp.of(1, 200, "O1"), 0, 2));

    assertThat(sent.sessions())
        .hasSize(2)
        .allMatch(session -> session.get(session.size() - 1).getLast());
    assertThat(warnings).singleElement().asString().contains("2 sessions");
  }

  @Test
  void filesWithBaselinesOfTheirOwnAreSessionsOfTheirOwn() {
    Ramp monday = Ramp.of(1, 3300, "C3");
    Ramp friday = Ramp.of(1, 3400, "C3");
    play(
        Player.TO_THE_END,
        row("baseline", monday, 0, 30),
        row("baseline", friday, 1, 31),
        row("a", monday, 30, 33),
        row("b", friday, 31, 34));

    assertThat(sent.sessions()).hasSize(2);
    assertThat(sent.markers())
        .extracting(Marker::getTrial)
        .containsExactly("baseline0.0", "a30.0", "baseline1.0", "b31.0");
  }

  @Test
  void aRowPastItsRecordingsEndIsRefusedBeforeAnythingIsSent() {
    Ramp ramp = Ramp.of(1, 900, "C3");

    assertThatThrownBy(() -> play(1, row("a", ramp, 0, 2), row("b", ramp, 2, 9.5)))
        .hasMessage("row: reaches past the end of ramp");
    assertThatThrownBy(() -> play(1, row("a", ramp, 9, Double.POSITIVE_INFINITY)))
        .isInstanceOf(InputException.class);
    assertThat(sent.chunks()).isEmpty();
  }

  @Test
  void aTrialThatIsCutShortIsMarkedAsFarAsItWent() {
    play(1.25, row("a", Ramp.of(1, 900, "C3"), 0, 9));

    assertThat(sent.markers()).extracting(Marker::getDuration).containsExactly(1.25);
    assertThat(Collected.buffer(sent.chunks()).endSample()).isEqualTo(125);
  }

  @Test
  void baselinesGoFirstThenTheSignalKeepsPaceWithTheClock() {
    Instant paced;
    try (Player player = new Player(SimulatedPeople.headsets(1, 1), sent)) {
      player.sendBaselines();
      assertThat(player.secondsSent()).isEqualTo(30);
      paced = Instant.now().minusMillis(1);
      player.play(0.25, 1);
    }

    SampleChunk firstPaced = sent.chunks().get(30 * 16);
    assertThat(firstPaced.getTime()).isBetween(paced, Instant.now().minusMillis(249));
    assertThat(sent.chunks()).extracting(SampleChunk::getTime).isSorted();
    assertThat(sent.chunks()).hasSize(30 * 16 + 4 + 1);
  }

  @Test
  void aNewSessionCountsFromZeroUnderTheNewParticipant() {
    List<Playable> headsets =
        List.of(
            new PlayedRecording("file", "p", Ramp.of(1, 500, "C3"), Feedback.NONE),
            new SimulatedHeadset("sim", "p", 1));
    try (Player player = new Player(headsets, sent)) {
      player.play(1, Player.FULL_SPEED);
      player.newSession("*", "q");
      player.newSession("other", "r");
      player.play(1, Player.FULL_SPEED);
    }

    assertThat(sent.sessions())
        .extracting(session -> session.get(0).getHeadset() + " " + session.get(0).getParticipant())
        .containsExactlyInAnyOrder("file p", "sim p", "file q", "sim q");
    assertThat(sent.sessions())
        .allMatch(
            session ->
                session.get(0).getFirstSample() == 0 && session.get(session.size() - 1).getLast());
  }
}
