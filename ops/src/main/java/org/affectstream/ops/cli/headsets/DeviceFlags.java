package org.affectstream.ops.cli.headsets;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.producer.device.DeviceOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a device's frames do not say. Its rate, sites and mains are those of {@link ReadFlags}. */
final class DeviceFlags {
  static final List<String> NAMES =
      List.of("--protocol", "--gain", "--reference", "--chips", "--spare-bit", "--baud", "--start");

  @Option(
      names = "--protocol",
      paramLabel = "NAME",
      description = "A device's: ads1298 (the default), ads1299, hackeeg, cyton or daisy.")
  private @Nullable String protocol;

  @Option(
      names = "--gain",
      paramLabel = "N",
      split = ",",
      description = "A device's gain: one for all channels, or one each.")
  private List<Integer> gains = new ArrayList<>();

  @Option(
      names = "--reference",
      paramLabel = "VOLTS",
      description = "Its reference (default: 2.4 for the ADS1298, else 4.5).")
  private @Nullable Double reference;

  @Option(
      names = "--chips",
      paramLabel = "N",
      description = "How many chips' bare frames make a sample (default: 1).")
  private @Nullable Integer chips;

  @Option(
      names = "--spare-bit",
      description = "The chips are an ADS1298 daisy chain, with its extra bit between them.")
  private boolean spareBit;

  @Option(
      names = "--baud",
      paramLabel = "N",
      description = "The serial port's speed (default: the protocol's).")
  private @Nullable Integer baud;

  @Option(
      names = "--start",
      paramLabel = "TEXT",
      description = "Send this on connecting, not the protocol's commands; '' sends nothing.")
  private @Nullable String start;

  DeviceOptions options(ReadOptions read) {
    return new DeviceOptions(
        protocol,
        read.rate(),
        read.montage(),
        gains,
        reference,
        chips,
        spareBit,
        baud,
        read.mains(),
        start,
        read.simulated());
  }
}
