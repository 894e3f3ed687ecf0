package org.affectstream.producer.device;

import java.util.List;
import org.affectstream.producer.decode.AdsFrame;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of a device. A null, or an empty list, leaves it to the protocol.
 *
 * @param sites one a channel; "-" leaves the channel out
 * @param gains one for all channels, or one each
 * @param referenceVolts the converter's reference
 * @param chips how many converters' frames make one sample
 * @param spareBit whether a daisy chain's extra bit lies between the chips' frames
 * @param start what to send after connecting, in place of the protocol's own commands
 * @param simulated whether the device is an emulator
 */
public record DeviceOptions(
    @Nullable String protocol,
    @Nullable Double rate,
    List<String> sites,
    List<Integer> gains,
    @Nullable Double referenceVolts,
    @Nullable Integer chips,
    boolean spareBit,
    @Nullable Integer baud,
    @Nullable Double mains,
    @Nullable String start,
    boolean simulated) {
  public DeviceOptions {
    sites = List.copyOf(sites);
    gains = List.copyOf(gains);
  }

  /** Leaves everything to the default protocol. */
  public static final DeviceOptions NONE =
      new DeviceOptions(
          null, null, List.of(), List.of(), null, null, false, null, null, null, false);

  AdsFrame frame() {
    return new AdsFrame(chips == null ? 1 : chips, spareBit);
  }
}
