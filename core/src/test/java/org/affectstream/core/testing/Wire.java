package org.affectstream.core.testing;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;

/**
 * What each kind of device sends, written from the formats' descriptions, not with the decoders.
 */
public enum Wire {
  ADS1298("ads1298", 8),
  ADS1299("ads1299", 8),
  CYTON("cyton", 8),
  DAISY("daisy", 16),
  HACKEEG_PACKED("hackeeg", 8),
  HACKEEG_BASE64("hackeeg", 8),
  HACKEEG_HEX("hackeeg", 8),
  HACKEEG_JSON("hackeeg", 8);

  public final String protocol;
  public final int channels;

  Wire(String protocol, int channels) {
    this.protocol = protocol;
    this.channels = channels;
  }

  /** The bytes of the sample with this number, from 0. */
  public byte[] sample(long number, int[] counts) {
    return switch (this) {
      case ADS1298, ADS1299 -> ads(0xC00000, counts);
      case CYTON -> cyton(number, counts);
      case DAISY ->
          join(
              cyton(2 * number + 1, Arrays.copyOf(counts, 8)),
              cyton(2 * number + 2, Arrays.copyOfRange(counts, 8, 16)));
      case HACKEEG_PACKED ->
          join(HexFormat.of().parseHex("82A143CCC8A144C423"), payload(number, counts));
      case HACKEEG_BASE64 ->
          ascii(Base64.getEncoder().encodeToString(payload(number, counts)) + "\r\n");
      case HACKEEG_HEX ->
          ascii(HexFormat.of().withUpperCase().formatHex(payload(number, counts)) + "\r\n");
      case HACKEEG_JSON ->
          ascii(
              "{\"C\":200,\"D\":\""
                  + Base64.getEncoder().encodeToString(payload(number, counts))
                  + "\"}\n");
    };
  }

  public static byte[] ads(int status, int[] counts) {
    return join(words(status), words(counts));
  }

  public static byte[] cyton(long counter, int[] counts) {
    return join(
        new byte[] {(byte) 0xA0, (byte) counter},
        words(counts),
        new byte[6],
        new byte[] {(byte) 0xC0});
  }

  public static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }

  public static byte[] join(byte[]... parts) {
    return join(List.of(parts));
  }

  public static byte[] join(List<byte[]> parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    parts.forEach(all::writeBytes);
    return all.toByteArray();
  }

  private static byte[] payload(long number, int[] counts) {
    return ByteBuffer.allocate(35)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt((int) (number * 4000))
        .putInt((int) number)
        .put(ads(0xC00000, counts))
        .array();
  }

  private static byte[] words(int... values) {
    ByteBuffer bytes = ByteBuffer.allocate(3 * values.length);
    for (int value : values) {
      bytes.put((byte) (value >> 16)).putShort((short) value);
    }
    return bytes.array();
  }
}
