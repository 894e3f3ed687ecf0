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
  private static final Duration TO_ANSWER = Duration.ofSeconds(2);
  private static final int CONFIG1 = 0x01;
  private static final int CONFIG1_FIXED_BITS = 0x90;
  private static final int LOFF = 0x04;
  private static final int CH1SET = 0x05;
  private static final int LOFF_SENSP = 0x0F;
  private static final int LOFF_SENSN = 0x10;
  private static final int CONFIG4 = 0x17;
  private static final int CONFIG4_LEAD_OFF_COMPARATORS = 0x02;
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

  /** The firmware talks through the Due's native USB port. */
  @Override
  public boolean limitedByBaud() {
    return false;
  }

  /** Opening the port does not reset the board, so it may be in any mode, at any gain and rate. */
  @Override
  public void start(Device device, Dialogue dialogue) {
    // A board that is in text mode already answers the first line with a harmless error.
    dialogue.send("{\"COMMAND\":\"text\"}\n" + stopCommand());
    if (dialogue.await("200 Ok", TO_ANSWER)) {
      dialogue.awaitQuiet(TO_ANSWER);
    } else {
      dialogue.warn("the board does not answer commands, so its rate and gains may not be set");
    }
    int rateCode = RATES_BY_CODE.indexOf(device.layout().rate());
    if (rateCode >= 0) {
      dialogue.send(write(CONFIG1, CONFIG1_FIXED_BITS | rateCode));
    }
    for (int c = 0; c < AdsChip.CHANNELS; c++) {
      dialogue.send(write(CH1SET + c, AdsChip.ADS1299.codeOfGain(device.gains().get(c)) << 4));
    }
    // 6 nA of direct current on the P inputs. With a common reference the N inputs are not wired,
    // and would always read as off.
    dialogue.send(write(LOFF, 0) + write(LOFF_SENSP, 0xFF) + write(LOFF_SENSN, 0));
    dialogue.send(write(CONFIG4, CONFIG4_LEAD_OFF_COMPARATORS));
    dialogue.send("start\r\nrdatac\r\n");
  }

  @Override
  public String stopCommand() {
    return "sdatac\r\nstop\r\n";
  }

  private static String write(int register, int value) {
    return String.format(Locale.ROOT, "wreg %02X %02X\r\n", register, value);
  }
}
