package org.affectstream.producer.device;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.producer.decode.AdsChip;
import org.affectstream.producer.decode.CytonDecoder;
import org.affectstream.producer.decode.DaisyDecoder;
import org.affectstream.producer.decode.Decoder;

/** The OpenBCI Cyton, alone or with its Daisy board. */
record Cyton(boolean daisy) implements Protocol {
  private static final String CHANNEL_LETTERS = "12345678QWERTYUI";
  private static final String END_OF_REPLY = "$$$";
  private static final Duration TO_STOP = Duration.ofMillis(200);
  private static final Duration TO_RESET = Duration.ofSeconds(3);
  private static final Duration TO_ANSWER = Duration.ofMillis(500);

  @Override
  public String name() {
    return daisy ? "daisy" : "cyton";
  }

  @Override
  public Traits traits(DeviceOptions options) {
    refuseChips(options);
    int packets = daisy ? 2 : 1;
    return new Traits(
        AdsChip.ADS1299,
        AdsChip.CHANNELS * packets,
        CytonDecoder.PACKET_BYTES * packets,
        CytonDecoder.COUNTER_PERIOD / packets,
        250.0 / packets,
        115_200,
        List.of());
  }

  @Override
  public Decoder decoder(DeviceOptions options, Feedback feedback) {
    return daisy ? new DaisyDecoder() : new CytonDecoder();
  }

  /** Opening the port does not reset the board, so it may be streaming, at unknown gains. */
  @Override
  public void start(Device device, Dialogue dialogue) throws IOException {
    dialogue.send("s");
    dialogue.listen(TO_STOP);
    Optional<String> reply = dialogue.ask("v", END_OF_REPLY, TO_RESET);
    if (reply.filter(text -> text.contains("Failure") && !text.contains("OpenBCI")).isPresent()) {
      throw new IOException(
          "the dongle answers, but cannot reach the board; switch the board on (to PC), and check its battery and radio channel");
    }
    if (reply.isPresent()) {
      configure(device, dialogue);
    } else {
      dialogue.warn(
          "the board does not answer a reset, so its gains were not set; is it switched on?");
    }
    dialogue.send("b");
  }

  @Override
  public String stopCommand() {
    return "s";
  }

  private void configure(Device device, Dialogue dialogue) {
    String reply = dialogue.ask(daisy ? "C" : "c", END_OF_REPLY, TO_ANSWER).orElse("");
    if (daisy && reply.contains("no daisy")) {
      throw new InputException("the board has no Daisy attached; give --protocol cyton");
    }
    AdsChip chip = AdsChip.ADS1299;
    for (int c = 0; c < device.gains().size(); c++) {
      int gain = device.gains().get(c);
      if (gain != chip.defaultGain()) {
        // Powered, that gain, then as after a reset: normal input, in the bias, on SRB2, not SRB1.
        String command = "x" + CHANNEL_LETTERS.charAt(c) + "0" + chip.codeOfGain(gain) + "0110X";
        if (dialogue
            .ask(command, END_OF_REPLY, TO_ANSWER)
            .filter(answer -> !answer.contains("Fail"))
            .isEmpty()) {
          dialogue.warn("the board did not confirm gain " + gain + " on channel " + (c + 1));
        }
      }
    }
  }
}
