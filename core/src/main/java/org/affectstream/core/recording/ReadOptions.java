package org.affectstream.core.recording;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.Site;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a recording, for what its file does not say.
 *
 * @param rate samples a second; a rate that the file states goes first
 * @param montage a site for each EEG channel, or {@link #SKIP}; empty to go by the labels
 * @param unit of the stored values; a unit that the file states goes first
 * @param givenMains the power line's frequency in Hz; it goes before one that the file states
 * @param channels labels, sites, numbers from 1 or ranges of numbers; empty to find the EEG
 * @param part the variable of a MAT file or the stream of an XDF file; empty to find it
 * @param bits 16 or 32, the width of a Neuroscan file's samples; 0 to go by its header
 * @param ignoreClock whether samples follow each other, whatever the file's times and counter say
 * @param simulated whether the signal is made up, even if the file does not say so
 */
public record ReadOptions(
    @Nullable Double rate,
    List<String> montage,
    @Nullable Unit unit,
    @Nullable Double givenMains,
    List<String> channels,
    String part,
    int bits,
    boolean ignoreClock,
    boolean simulated) {

  /** In a montage, leaves that channel out. */
  public static final String SKIP = "-";

  public static final ReadOptions NONE =
      new ReadOptions(null, List.of(), null, null, List.of(), "", 0, false, false);

  public ReadOptions {
    if (rate != null && !(rate >= 1 && rate <= Limits.RATE_HZ)) {
      throw new InputException(
          "the rate must be from 1 to " + (int) Limits.RATE_HZ + " Hz, got " + rate);
    }
    if (givenMains != null && givenMains != 50 && givenMains != 60) {
      throw new InputException("the mains frequency must be 50 or 60 Hz, got " + givenMains);
    }
    if (bits != 0 && bits != 16 && bits != 32) {
      throw new InputException("the bits of a sample must be 16 or 32, got " + bits);
    }
    montage =
        montage.stream()
            .map(String::strip)
            .map(name -> name.equals(SKIP) ? name : Site.of(name).name())
            .toList();
    Set<String> seen = new HashSet<>();
    for (String site : montage) {
      if (!site.equals(SKIP) && !seen.add(site)) {
        throw new InputException("the montage names " + site + " twice");
      }
    }
    channels = channels.stream().map(String::strip).toList();
  }

  /** The power line's frequency in Hz, for a source that does not state it. */
  public double mains() {
    return givenMains == null ? Layout.DEFAULT_MAINS_HZ : givenMains;
  }

  public ReadOptions withRate(double newRate) {
    return new ReadOptions(
        newRate, montage, unit, givenMains, channels, part, bits, ignoreClock, simulated);
  }

  public ReadOptions withMontage(List<String> newMontage) {
    return new ReadOptions(
        rate, newMontage, unit, givenMains, channels, part, bits, ignoreClock, simulated);
  }

  public ReadOptions withUnit(Unit newUnit) {
    return new ReadOptions(
        rate, montage, newUnit, givenMains, channels, part, bits, ignoreClock, simulated);
  }

  public ReadOptions withMains(double newMains) {
    return new ReadOptions(
        rate, montage, unit, newMains, channels, part, bits, ignoreClock, simulated);
  }

  public ReadOptions withChannels(List<String> newChannels) {
    return new ReadOptions(
        rate, montage, unit, givenMains, newChannels, part, bits, ignoreClock, simulated);
  }

  public ReadOptions withPart(String newPart) {
    return new ReadOptions(
        rate, montage, unit, givenMains, channels, newPart, bits, ignoreClock, simulated);
  }

  public ReadOptions withBits(int newBits) {
    return new ReadOptions(
        rate, montage, unit, givenMains, channels, part, newBits, ignoreClock, simulated);
  }

  public ReadOptions ignoringClock() {
    return new ReadOptions(rate, montage, unit, givenMains, channels, part, bits, true, simulated);
  }

  public ReadOptions asSimulated() {
    return new ReadOptions(
        rate, montage, unit, givenMains, channels, part, bits, ignoreClock, true);
  }
}
