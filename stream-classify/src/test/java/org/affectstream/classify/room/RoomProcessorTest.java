package org.affectstream.classify.room;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.LongStream;
import org.affectstream.runtime.streams.InputLog;
import org.affectstream.runtime.streams.RecordMark;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.avro.RoomEvent;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The test owns the clock. Seconds are counted from START, and a window arrives 2 s after it. */
class RoomProcessorTest {
  private static final long START = 1_900_000_000;
  private static final Reading.Key STUDIO = new Reading.Key("studio", false, "valence");

  private final MockProcessorContext<String, RoomEvent> context = new MockProcessorContext<>();
  private final KeyValueStore<String, byte[]> store =
      Stores.keyValueStoreBuilder(
              Stores.inMemoryKeyValueStore(RoomStore.NAME), Serdes.String(), Serdes.ByteArray())
          .withLoggingDisabled()
          .build();
  private RoomProcessor processor;
  private long offset;
  private long delay;
  private long millis = 1000 * (START + 2);

  RoomProcessorTest() {
    store.init(context.getStateStoreContext(), store);
    context.addStateStore(store);
    restart();
  }

  @Test
  void aSecondWaitsForStragglersAndCountsWhoeverIsLater() {
    send("a", 0, 0.2);
    send("b", 0, 0.6);
    send(new Reading(STUDIO, "c", "c", micros(0), null, List.of(), null, "NOT_SHOWN"));
    pass(2900);
    send("d", 0, -0.2);
    pass(100);
    assertThat(events()).isEmpty();

    pass(100);
    RoomEvent event = events().get(0);
    assertThat(List.of(event.getPeople(), event.getUsable())).containsExactly(4, 3);
    // The spread is 0.4, and Student's t for two degrees of freedom is 4.3027.
    assertThat(event.getValence()).isCloseTo(0.2, within(1e-12));
    assertThat(event.getHigh()).isCloseTo(0.2 + 4.30265 * 0.4 / Math.sqrt(3), within(1e-5));
    assertThat(event.getShares()).containsEntry("happy", 2 / 3.0).containsEntry("calm", 0.0);
    assertThat(event.getEvidence()).isEqualTo("NOT_SHOWN");

    send("e", 0, 1);
    send("a", 1, 0.2);
    pass(60_000);
    assertThat(events()).extracting(RoomEvent::getLate).containsExactly(0L, 1L);
    assertThat(events().get(1).getLow()).as("a room of one").isNull();
    assertThat(context.scheduledPunctuators()).allMatch(timer -> timer.cancelled());
  }

  @ParameterizedTest
  @ValueSource(ints = {-3600, -20, -6, 6, 20, 3600})
  void oneWrongClockNeitherClosesNorStallsAnothersSeconds(int error) {
    run(0, 10, second -> send("right", second, 0.5));
    run(
        10,
        70,
        second -> {
          delay = -1000L * error; // The wrong clock also stamps the records.
          send("wrong", second + error, -1);
          delay = 0;
          send("right", second, 0.5);
        });

    assertThat(seconds()).isEqualTo(range(0, 67));
    assertThat(events()).as("the right one is in each").allMatch(event -> event.getValence() > -1);
    if (error < 0 || error > 30) {
      assertThat(events()).allMatch(event -> event.getPeople() == 1);
      assertThat(events().stream().mapToLong(RoomEvent::getLate).sum()).isGreaterThan(25);
    }
  }

  @Test
  void aWrongClockThatCameFirstGivesWay() {
    run(0, 10, second -> send("wrong", second + 3600, -1));
    run(
        10,
        30,
        second -> {
          send("wrong", second + 3600, -1);
          send("a", second, 0.5);
          send("b", second, 0.5);
        });

    assertThat(seconds()).containsSubsequence(range(10, 27)).doesNotHaveDuplicates();
  }

  @Test
  void aDropoutOfTheManyDoesNotHandTheRoomToAFastClock() {
    run(
        0,
        40,
        second -> {
          send("fast", second + 15, -1);
          if (second < 10 || second >= 20) {
            send("a", second, 0.5);
            send("b", second, 0.5);
          }
        });

    assertThat(events().stream().filter(event -> event.getTime().getEpochSecond() >= START + 20))
        .hasSize(17)
        .allMatch(event -> event.getPeople() == 3 && event.getLate() == 0);
  }

  @Test
  void aSecondThatOnlyAStragglerHasIsNotLost() {
    List.of(0, 2, 3).forEach(second -> send("a", second, 0.5));
    pass(4000);
    send("b", 0, 0.5);
    send("b", 1, 0.5);
    pass(4000);

    assertThat(seconds()).containsExactly(0L, 2L, 3L, 1L);
  }

  @Test
  void silenceStallsNobody() {
    run(0, 5, second -> List.of("a", "b", "c").forEach(id -> send(id, second, 0.5)));
    run(5, 20, second -> send("a", second, 0.5));

    assertThat(seconds()).isEqualTo(range(0, 17));
  }

  @Test
  void simulatedAndRealPeopleAreNeverMixedAndAPersonCountsOnce() {
    send("a", 0, 0.2);
    send(new Reading(STUDIO, "a2", "a", micros(0) + 500_000, "sad", List.of(), -0.6, null));
    Reading.Key simulated = new Reading.Key("studio", true, "valence");
    send(new Reading(simulated, "s", "s", micros(0), "happy", List.of(), 1.0, null));
    pass(4000);

    assertThat(events())
        .extracting(
            e -> e.getSimulated() + " " + e.getPeople() + " " + Math.round(10 * e.getValence()))
        .containsExactly("false 1 -2", "true 1 10");
  }

  @Test
  void aRestartOrAFreezeLosesAndDoublesNothing() {
    run(0, 6, second -> List.of("a", "b").forEach(id -> send(id, second, 0.5)));
    send("a", 6, 0.5);
    millis += 600_000;
    restart();
    pass(1000);
    millis += 600_000;
    pass(100);
    send("b", 6, 0.5);
    send("b", 0, 0.5);
    pass(20_000);

    assertThat(seconds()).isEqualTo(range(0, 7));
    assertThat(events()).allMatch(event -> event.getPeople() == 2);
    assertThat(store.approximateNumEntries()).as("sent seconds and the newest offset").isEqualTo(2);
  }

  @Test
  void aBacklogThatComesPersonByPersonIsWhole() {
    millis += 86_400_000;
    for (String id : List.of("a", "b", "c")) {
      range(0, id.equals("c") ? 500 : 400).forEach(second -> send(id, second, 0.5));
      pass(500);
    }
    pass(10_000);

    assertThat(seconds()).isEqualTo(range(0, 500));
    assertThat(events().subList(0, 400)).allMatch(event -> event.getPeople() == 3);
  }

  @Test
  void afterAnOutageTheSlowerPartitionsAreWaitedFor() {
    pass(100_000);
    delay = 100_000;
    for (String id : List.of("a", "b", "c", "d")) {
      range(0, 90).forEach(second -> send(id, second, 0.5));
      pass(8000);
    }
    pass(20_000);

    assertThat(seconds()).isEqualTo(range(0, 90));
    assertThat(events()).allMatch(event -> event.getPeople() == 4);
  }

  @Test
  void readingsThatComeAgainAfterTheOffsetsExpiredAreNotCountedAsLate() {
    run(0, 10, second -> send("a", second, 0.2));
    restart();
    offset = 0;
    LongStream.range(0, 10).forEach(second -> send("a", second, 0.2));
    run(10, 20, second -> send("a", second, 0.2));
    pass(20_000);

    assertThat(seconds()).isEqualTo(range(0, 20));
    assertThat(events()).allMatch(event -> event.getPeople() == 1 && event.getLate() == 0);
  }

  private void restart() {
    context.scheduledPunctuators().forEach(MockProcessorContext.CapturedPunctuator::cancel);
    context.setCurrentSystemTimeMs(millis);
    InputLog intact =
        new InputLog(ClientSettings.offline(), "classify", "readings") {
          @Override
          public boolean skipTo(int partition, RecordMark mark) {
            return true;
          }
        };
    processor = new RoomProcessor(Duration.ofSeconds(3), intact);
    processor.init(context);
  }

  private void run(int from, int to, IntConsumer eachSecond) {
    for (int second = from; second < to; second++) {
      eachSecond.accept(second);
      pass(1000);
    }
  }

  private void pass(long duration) {
    for (long end = millis + duration; millis < end; ) {
      millis += 100;
      context.setCurrentSystemTimeMs(millis);
      new ArrayList<>(context.scheduledPunctuators())
          .stream()
              .filter(timer -> !timer.cancelled())
              .forEach(timer -> timer.getPunctuator().punctuate(millis));
    }
  }

  private void send(String id, long second, double valence) {
    String label = valence > 0 ? "happy" : "sad";
    List<String> labels = List.of("calm", "happy", "sad");
    send(new Reading(STUDIO, id, id, micros(second), label, labels, valence, "ABOVE_CHANCE"));
  }

  private void send(Reading reading) {
    context.setRecordMetadata("readings", 0, offset++);
    processor.process(new Record<>(new byte[0], RoomStore.json(reading), millis - delay));
  }

  private List<RoomEvent> events() {
    return context.forwarded().stream().<RoomEvent>map(each -> each.record().value()).toList();
  }

  private List<Long> seconds() {
    return events().stream().map(event -> event.getTime().getEpochSecond() - START).toList();
  }

  private static List<Long> range(long from, long to) {
    return LongStream.range(from, to).boxed().toList();
  }

  private static long micros(long second) {
    return 1_000_000 * (START + second);
  }
}
