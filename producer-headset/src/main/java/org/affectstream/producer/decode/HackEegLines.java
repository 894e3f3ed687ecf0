package org.affectstream.producer.decode;

import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** HackEEG's text modes: a payload a line, among the board's replies to commands. */
final class HackEegLines implements Decoder {
  private static final int LONGEST_LINE = 200;

  /** Shorter lines are replies, such as "200 Ok". */
  private static final int SHORTEST_DAMAGED_LINE = 24;

  private static final String BASE64 = "([A-Za-z0-9+/]{47}=)";
  private static final Pattern HEX_LINE = Pattern.compile("\\p{XDigit}{70}");
  private static final Pattern BASE64_LINE = Pattern.compile(BASE64);
  private static final Pattern JSON_LINE =
      Pattern.compile("\\{[^{}]*\"D\" *: *\"" + BASE64 + "\"[^{}]*}");

  private final HackEegPayloads payloads;
  private final StringBuilder line = new StringBuilder();
  private boolean seenFrame;
  private long damaged;

  HackEegLines(HackEegPayloads payloads) {
    this.payloads = payloads;
  }

  @Override
  public List<Frame> decode(byte[] bytes, int length) {
    List<Frame> frames = new ArrayList<>();
    for (int i = 0; i < length; i++) {
      if (bytes[i] == '\n' || bytes[i] == '\r') {
        endLine(frames);
      } else if (line.length() < LONGEST_LINE) {
        line.append((char) (bytes[i] & 0xFF));
      }
    }
    return frames;
  }

  @Override
  public List<Frame> pause() {
    return List.of();
  }

  @Override
  public List<Frame> finish() {
    List<Frame> frames = new ArrayList<>();
    endLine(frames);
    seenFrame = false;
    return frames;
  }

  @Override
  public long damaged() {
    return damaged;
  }

  private void endLine(List<Frame> frames) {
    String text = line.toString().strip();
    line.setLength(0);
    Optional<byte[]> payload = payloadOf(text).filter(bytes -> HackEegPayloads.isMarked(bytes, 0));
    if (payload.isPresent()) {
      seenFrame = true;
      frames.add(payloads.read(payload.get(), 0));
    } else if (seenFrame && text.length() >= SHORTEST_DAMAGED_LINE && !text.contains("STATUS")) {
      damaged++;
    }
  }

  private static Optional<byte[]> payloadOf(String text) {
    if (HEX_LINE.matcher(text).matches()) {
      return Optional.of(HexFormat.of().parseHex(text));
    }
    Matcher base64 = (text.startsWith("{") ? JSON_LINE : BASE64_LINE).matcher(text);
    return base64.matches()
        ? Optional.of(Base64.getDecoder().decode(base64.group(1)))
        : Optional.empty();
  }
}
