package org.affectstream.ops.forward;

import java.io.ByteArrayOutputStream;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A reading as Open Sound Control 1.0: bundles dated with the signal's time, of messages with one
 * argument each. A channel without a result has no message, since NaN upsets audio programs.
 */
final class OscPackets {
  /** A packet of this size is not split on an Ethernet. */
  private static final int PACKET_BYTES = 1400;

  private static final long SECONDS_FROM_1900_TO_1970 = 2_208_988_800L;

  private OscPackets() {}

  /** The words come first, so that a receiver knows the status when the numbers arrive. */
  static List<byte[]> of(String prefix, Reading reading) {
    String stream = address(List.of(prefix)) + address(reading.path());
    List<byte[]> messages = new ArrayList<>();
    for (Map<String, String> texts : List.of(reading.words(), reading.notes())) {
      texts.forEach(
          (name, text) ->
              messages.add(message(stream + address(List.of("about", name)), ",s", padded(text))));
    }
    for (Reading.Value value : reading.values()) {
      if (Float.isFinite((float) value.number())) {
        byte[] number = ByteBuffer.allocate(Float.BYTES).putFloat((float) value.number()).array();
        messages.add(message(stream + address(value.name()), ",f", number));
      }
    }
    return bundles(messages, reading.time());
  }

  private static List<byte[]> bundles(List<byte[]> messages, Instant time) {
    byte[] head =
        ByteBuffer.allocate(16)
            .put(padded("#bundle"))
            .putInt((int) (time.getEpochSecond() + SECONDS_FROM_1900_TO_1970))
            .putInt((int) (((long) time.getNano() << Integer.SIZE) / 1_000_000_000))
            .array();
    List<ByteArrayOutputStream> bundles = new ArrayList<>();
    ByteArrayOutputStream bundle = null;
    for (byte[] message : messages) {
      if (bundle == null || bundle.size() + Integer.BYTES + message.length > PACKET_BYTES) {
        bundle = new ByteArrayOutputStream();
        bundle.writeBytes(head);
        bundles.add(bundle);
      }
      bundle.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(message.length).array());
      bundle.writeBytes(message);
    }
    return bundles.stream().map(ByteArrayOutputStream::toByteArray).toList();
  }

  private static byte[] message(String address, String typeTag, byte[] argument) {
    ByteArrayOutputStream message = new ByteArrayOutputStream();
    message.writeBytes(padded(address));
    message.writeBytes(padded(typeTag));
    message.writeBytes(argument);
    return message.toByteArray();
  }

  /**
   * Users' ids may hold what OSC reads as a wildcard or a divider, so they are escaped as in URLs.
   */
  private static String address(List<String> parts) {
    return parts.stream()
        .map(
            part ->
                "/"
                    + URLEncoder.encode(part, StandardCharsets.UTF_8)
                        .replace("+", "%20")
                        .replace("*", "%2A"))
        .collect(Collectors.joining());
  }

  /** A string ends with one to four zeros, at a multiple of four bytes. */
  private static byte[] padded(String text) {
    byte[] bytes = text.replace('\0', ' ').getBytes(StandardCharsets.UTF_8);
    return Arrays.copyOf(bytes, bytes.length / 4 * 4 + 4);
  }
}
