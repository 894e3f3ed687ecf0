package org.affectstream.core.recording.fif;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.recording.reading.Signal;
import org.affectstream.core.recording.text.Encodings;
import org.affectstream.core.recording.text.Row;

/**
 * One channel's entry in a FIF file.
 *
 * @param kind MEG, EEG, trigger and so on, by FIF's numbers
 * @param calibration of its unit for each stored one
 */
record FifChannel(String label, int kind, boolean volts, double calibration) {
  static final int BYTES = 96;

  private static final int EEG = 2;
  private static final int TRIGGER = 3;
  private static final int VOLTS = 107;

  static FifChannel of(ByteBuffer entry) {
    return new FifChannel(
        Encodings.field(entry, 80, 16),
        entry.getInt(8),
        entry.getInt(72) == VOLTS,
        (double) entry.getFloat(12) * entry.getFloat(16));
  }

  /** The entry has room for 15 characters, so a longer label is stored apart. */
  FifChannel labelled(String whole) {
    return new FifChannel(whole, kind, volts, calibration);
  }

  Signal signal(int index) {
    return new Signal(index, label, volts ? "V" : "", 0, kind != EEG);
  }

  /** The channel that sums the trigger lines; if there is none, all the trigger channels. */
  static List<Integer> triggersAmong(List<FifChannel> channels) {
    List<Integer> triggers =
        IntStream.range(0, channels.size())
            .filter(c -> channels.get(c).kind() == TRIGGER)
            .boxed()
            .toList();
    return Stream.of("sti101", "sti014")
        .flatMap(
            name -> triggers.stream().filter(c -> Row.key(channels.get(c).label()).equals(name)))
        .findFirst()
        .map(List::of)
        .orElse(triggers);
  }

  /** Neuromag's sixteenth line makes the stored value negative. */
  int triggerCode(double stored) {
    int code = (int) Math.rint(stored * calibration);
    return code < 0 ? code & 0xFFFF : code;
  }
}
