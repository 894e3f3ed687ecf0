package org.affectstream.producer.device;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.affectstream.core.base.Feedback;
import org.affectstream.producer.decode.AdsChip;
import org.affectstream.producer.decode.Decoder;
import org.affectstream.producer.decode.HackEegDecoder;

/** The HackEEG shield: an ADS1299 behind an Arduino Due. */
final class HackEeg implements Protocol {
  private static final Duration TO_BE_HEARD = Duration.ofSeconds(1);
  private static final int CONFIG1 = 0x01;
  private static final int CONFIG1_FIXED_BITS = 0x90;
  private static final int CH1SET = 0x05;
  private static final List<Double> RATES_BY_CODE =
      List.of(16_000.0, 8000.0, 4000.0, 2000.0, 1000.0, 500.0, 250.0);

  @Override
  public String name() {
    return "hackeeg";
  }

  @Override
  public Traits traits(DeviceOptions options) {
    refuseChips(options);
    return new Traits(
        AdsChip.ADS1299,
        AdsChip.CHANNELS,
        HackEegDecoder.PACKED_BYTES,
        1,
        250,
        2_000_000,
        List.of());
  }

  @Override
  public Decoder decoder(DeviceOptions options, Feedback feedback) {
    return new HackEegDecoder();
  }

  /** A board that streams already is left as it is. A silent one is set up in its text mode. */
  @Override
  public void start(Device device, Dialogue dialogue) {
    if (dialogue.listen(TO_BE_HEARD) >= HackEegDecoder.PACKED_BYTES) {
      return;
    }
    dialogue.send("sdatac\r\n");
    int rateCode = RATES_BY_CODE.indexOf(device.layout().rate());
    if (rateCode >= 0) {
      dialogue.send(write(CONFIG1, CONFIG1_FIXED_BITS | rateCode));
    }
    for (int c = 0; c < AdsChip.CHANNELS; c++) {
      dialogue.send(write(CH1SET + c, AdsChip.ADS1299.codeOfGain(device.gains().get(c)) << 4));
    }
    dialogue.send("start\r\nrdatac\r\n");
  }

  private static String write(int register, int value) {
    return String.format(Locale.ROOT, "wreg %02X %02X\r\n", register, value);
  }
}
