package org.affectstream.producer.lsl;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.junit.jupiter.api.Test;

class MarkerReaderTest {
  private static final long OFFSET = 1_800_000_000_000_000L;
  private static final long NOW = 5_000_000_000L;

  private final List<String> marks = new ArrayList<>();

  private MarkerReader reader(double rate, String format) {
    return new MarkerReader(
        new Listing("m", "Markers", "", "pc", "1", 1, rate, format),
        (time, text) -> marks.add(text + " " + (time - OFFSET - NOW) / 1000),
        Feedback.NONE);
  }

  @Test
  void aMarkerIsTimedByWhicheverClockMakesSense() {
    MarkerReader reader = reader(0, "string");
    reader.take(new Inlet.Text("lsl", NOW - 250e3), OFFSET, OFFSET + NOW);
    reader.take(new Inlet.Text("unix", OFFSET + NOW - 250e3), OFFSET, OFFSET + NOW);
    reader.take(new Inlet.Text("stopwatch", 12e6), OFFSET, OFFSET + NOW);
    reader.take(new Inlet.Text("leap", NOW + 2e11), OFFSET, OFFSET + NOW);
    reader.take(new Inlet.Text(" ", 1.0 * NOW), OFFSET, OFFSET + NOW);

    assertThat(marks).containsExactly("lsl -250", "unix -250", "stopwatch 0", "leap 0");
  }

  @Test
  void aTriggerChannelGivesAMarkerWhenItsLevelChanges() {
    MarkerReader reader = reader(250, "float32");
    List<String> levels = List.of("0", "5", "5", "0", "5", "7");
    for (int n = 0; n < levels.size(); n++) {
      reader.take(new Inlet.Text(levels.get(n), NOW + n * 4e3), OFFSET, OFFSET + NOW);
    }

    assertThat(marks).containsExactly("5 4", "5 16", "7 20");
  }
}
