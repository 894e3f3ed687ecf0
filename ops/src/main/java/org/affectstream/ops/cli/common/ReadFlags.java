package org.affectstream.ops.cli.common;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Unit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that reads recordings, for what a file does not say. */
public final class ReadFlags {
  @Option(
      names = "--rate",
      paramLabel = "HZ",
      description = "Samples a second, for a file that does not say.")
  private @Nullable Double rate;

  @Option(
      names = "--montage",
      paramLabel = "SITE",
      split = ",",
      description = "The channels' sites, in order, such as Fp1,Fp2,-,Cz; a - leaves one out.")
  private List<String> montage = new ArrayList<>();

  @Option(
      names = "--unit",
      paramLabel = "UNIT",
      description = "uV, mV, V or nV, for a file that does not say.")
  private @Nullable String unit;

  @Option(
      names = "--mains",
      paramLabel = "HZ",
      description =
          "The power line's frequency: 50 or 60 (default: as the file states, or else 50).")
  private @Nullable Double mains;

  @Option(
      names = "--channels",
      paramLabel = "CHANNEL",
      split = ",",
      description = "The signals to read as EEG: labels, sites, or numbers such as 1-8,12.")
  private List<String> channels = new ArrayList<>();

  @Option(
      names = "--part",
      paramLabel = "NAME",
      description = "The stream of an XDF file, or the variable of a MAT file.")
  private String part = "";

  @Option(
      names = "--bits",
      paramLabel = "N",
      description = "16 or 32, for a Neuroscan file whose header and samples do not show it.")
  private int bits;

  @Option(
      names = "--ignore-clock",
      description = "Read a file's samples as consecutive, whatever its times and counter say.")
  private boolean ignoreClock;

  public ReadOptions options() {
    return new ReadOptions(
        rate,
        montage,
        unit == null ? null : Unit.of(unit),
        mains,
        channels,
        part,
        bits,
        ignoreClock,
        false);
  }
}
