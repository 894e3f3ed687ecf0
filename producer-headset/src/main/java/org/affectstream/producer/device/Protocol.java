package org.affectstream.producer.device;

import java.io.IOException;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.signal.Site;
import org.affectstream.producer.decode.AdsChip;
import org.affectstream.producer.decode.Decoder;

/** A kind of device. To add one, implement this and list it in {@link Protocols}. */
interface Protocol {
  /**
   * What is fixed for a kind of device, or usual.
   *
   * @param counterPeriod losses that its frames do not show come in multiples of this many samples
   * @param sites empty if it has no usual ones
   */
  record Traits(
      AdsChip chip,
      int channels,
      int bytesPerSample,
      int counterPeriod,
      double rate,
      int baud,
      List<Site> sites) {}

  String name();

  /** Refuses options that the device cannot have. */
  Traits traits(DeviceOptions options);

  Decoder decoder(DeviceOptions options, Feedback feedback);

  /** Makes a device that has just been connected stream, at its stated gains and rate. */
  default void start(Device device, Dialogue dialogue) throws IOException {}

  /** False for a native USB port, which runs at its own speed whatever the baud rate. */
  default boolean limitedByBaud() {
    return true;
  }

  /** What to send before letting go of it. */
  default String stopCommand() {
    return "";
  }

  default void refuseChips(DeviceOptions options) {
    if (options.chips() != null || options.spareBit()) {
      throw new InputException("--chips and --spare-bit are for bare frames, not for " + name());
    }
  }
}
