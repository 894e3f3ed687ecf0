package org.affectstream.producer.device;

import java.util.List;
import java.util.Locale;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.signal.Site;
import org.affectstream.producer.decode.AdsChip;
import org.affectstream.producer.decode.AdsDecoder;
import org.affectstream.producer.decode.AdsFrame;
import org.affectstream.producer.decode.Decoder;

/** A firmware that passes on the converter's frames as they are. */
record BareFrames(AdsChip chip) implements Protocol {
  private static final int USUAL_BAUD = 921_600;

  @Override
  public String name() {
    return chip.name().toLowerCase(Locale.ROOT);
  }

  /** A single ADS1298 is taken for the eight-site headset. */
  @Override
  public Traits traits(DeviceOptions options) {
    AdsFrame frame = options.frame();
    boolean headset = chip == AdsChip.ADS1298 && frame.chips() == 1;
    return new Traits(
        chip,
        frame.channels(),
        frame.bytes(),
        1,
        headset ? 512 : 250,
        USUAL_BAUD,
        headset ? Site.HEADSET : List.of());
  }

  @Override
  public Decoder decoder(DeviceOptions options, Feedback feedback) {
    return new AdsDecoder(options.frame(), feedback);
  }
}
