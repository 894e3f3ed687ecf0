package org.affectstream.producer.device;

import java.util.List;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
import org.affectstream.producer.decode.AdsChip;
import org.jspecify.annotations.Nullable;

/** Every kind of device. The first is the default. */
final class Protocols {
  static final List<Protocol> ALL =
      List.of(
          new BareFrames(AdsChip.ADS1298),
          new BareFrames(AdsChip.ADS1299),
          new HackEeg(),
          new Cyton(false),
          new Cyton(true));

  private Protocols() {}

  static Protocol named(@Nullable String name) {
    return ALL.stream()
        .filter(protocol -> name == null || protocol.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "there is no protocol '"
                        + name
                        + "'; the protocols are "
                        + ALL.stream().map(Protocol::name).collect(Collectors.joining(", "))));
  }
}
