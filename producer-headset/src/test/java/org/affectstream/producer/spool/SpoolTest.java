package org.affectstream.producer.spool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.producer.play.Player;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.affectstream.producer.testing.Collected;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpoolTest {
  @TempDir Path root;
  private final List<String> warnings = new ArrayList<>();

  private List<Spool> open() {
    return new SpoolFolder(root).open(warnings::add);
  }

  /** Chunks and markers of a session that has not ended. */
  private static List<SpecificRecord> events(int seconds) {
    Collected sent = new Collected();
    new Player(SimulatedPeople.premadeHeadsets(1, 1), sent).play(seconds, Player.FULL_SPEED);
    return Stream.<SpecificRecord>concat(sent.markers().stream(), sent.chunks().stream()).toList();
  }

  private Spool spoolOf(List<SpecificRecord> events) throws IOException {
    Spool spool = open().get(0);
    for (SpecificRecord event : events) {
      spool.append(event, Segment.entryOf(event));
    }
    return spool;
  }

  private static List<SpecificRecord> rest(Spool spool) {
    return Stream.generate(spool::next)
        .takeWhile(Objects::nonNull)
        .map(Spool.Entry::event)
        .toList();
  }

  private List<SpecificRecord> leftOver() {
    List<Spool> spools = open();
    List<SpecificRecord> events = rest(spools.get(0));
    spools.forEach(Spool::close);
    return events;
  }

  private List<Path> segments() throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files.filter(file -> file.toString().endsWith(Segment.SUFFIX)).sorted().toList();
    }
  }

  @Test
  void theNextRunGetsWhatWasNotSentInOrderAndSentSegmentsGo() throws IOException {
    List<SpecificRecord> events = events(250);
    try (Spool spool = spoolOf(events)) {
      assertThat(segments()).hasSize(2);
      for (int i = 0; i < 3900; i++) {
        spool.markSent(spool.next().end());
      }
    }

    assertThat(segments()).hasSize(1);
    assertThat(leftOver()).isEqualTo(events.subList(3900, events.size()));
    assertThat(warnings).isEmpty();
  }

  @Test
  void aSpoolThatWasAllSentLeavesNothing() throws IOException {
    try (Spool spool = spoolOf(events(1))) {
      rest(spool);
      spool.markAllReadAsSent();
    }

    assertThat(root).isEmptyDirectory();
  }

  @Test
  void aRunningProducersSpoolIsLeftAlone() throws IOException {
    try (Spool running = spoolOf(events(1))) {
      List<Spool> others = open();
      assertThat(others).singleElement().matches(other -> !other.folder().equals(running.folder()));
      others.forEach(Spool::close);
    }
  }

  @Test
  void aKilledRunLosesOnlyItsTornEntryAndItsSessionIsEnded() throws IOException {
    List<SpecificRecord> events = events(1);
    spoolOf(events).close();
    Path file = segments().get(0);
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) - 100));

    List<Spool> spools = open();
    spools.get(0).endOpenSessions();
    List<SpecificRecord> found = rest(spools.get(0));
    spools.forEach(Spool::close);

    assertThat(found.subList(0, 15)).isEqualTo(events.subList(0, 15));
    assertThat(found.subList(15, found.size()))
        .singleElement()
        .matches(
            event ->
                event instanceof SampleChunk end
                    && end.getLast()
                    && end.getFirstSample() == 15 * 32);
    assertThat(warnings).isEmpty();
  }

  @Test
  void damageIsNamedAndNothingWrongIsSent() throws IOException {
    List<SpecificRecord> events = events(2);
    spoolOf(events).close();
    Path file = segments().get(0);
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length - 1500] ^= 1;
    Files.write(file, bytes);

    assertThat(leftOver()).isEqualTo(events.subList(0, 30));
    assertThat(warnings).singleElement().asString().contains(file.toString(), "checksum");
  }

  @Test
  void aNewerFormatIsRefusedByName() throws IOException {
    spoolOf(events(1)).close();
    Path file = segments().get(0);
    Files.write(file, ByteBuffer.wrap(Files.readAllBytes(file)).putInt(4, 2).array());

    assertThatThrownBy(this::open)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(file.toString(), "spool format 2");
  }
}
