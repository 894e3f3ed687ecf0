package org.affectstream.producer.decode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;

/** A HackEEG board in any of its modes: MessagePack, or lines of base64, hex or JSON. */
public final class HackEegDecoder implements Decoder {
  /** A map of status 200 and binary data, and that data's length. */
  private static final byte[] PACKED_HEADER = HexFormat.of().parseHex("82a143ccc8a144c423");

  /** What a sample takes in the tightest mode. */
  public static final int PACKED_BYTES = PACKED_HEADER.length + HackEegPayloads.BYTES;

  private final HackEegPayloads payloads = new HackEegPayloads();
  private final Decoder packed = new Packed();
  private final Decoder lines = new HackEegLines(payloads);

  /** Both modes listen until one of them has found a frame. */
  private List<Decoder> listening = List.of(packed, lines);

  @Override
  public List<Frame> decode(byte[] bytes, int length) {
    List<Frame> frames = new ArrayList<>();
    int at = 0;
    // Byte by byte, so that the first frame decides, however the reads are cut.
    while (listening.size() > 1 && at < length) {
      byte[] next = {bytes[at++]};
      frames.addAll(ask(mode -> mode.decode(next, 1)));
    }
    int left = length - at;
    byte[] rest = at == 0 ? bytes : Arrays.copyOfRange(bytes, at, length);
    frames.addAll(ask(mode -> mode.decode(rest, left)));
    return frames;
  }

  @Override
  public List<Frame> pause() {
    return ask(Decoder::pause);
  }

  @Override
  public List<Frame> finish() {
    List<Frame> frames = ask(Decoder::finish);
    listening = List.of(packed, lines);
    listening.forEach(Decoder::finish);
    payloads.restart();
    return frames;
  }

  @Override
  public long damaged() {
    return packed.damaged() + lines.damaged();
  }

  private List<Frame> ask(Function<Decoder, List<Frame>> question) {
    for (Decoder mode : listening) {
      List<Frame> frames = question.apply(mode);
      if (!frames.isEmpty()) {
        listening = List.of(mode);
        return frames;
      }
    }
    return List.of();
  }

  private final class Packed extends FixedFrameDecoder {
    private static final int RUN_LENGTH = 3;

    Packed() {
      super(PACKED_BYTES, RUN_LENGTH);
    }

    @Override
    boolean hasRareStart(byte[] bytes, int at) {
      return Arrays.equals(
          bytes, at, at + PACKED_HEADER.length, PACKED_HEADER, 0, PACKED_HEADER.length);
    }

    @Override
    boolean isMarked(byte[] bytes, int at) {
      return hasRareStart(bytes, at) && HackEegPayloads.isMarked(bytes, at + PACKED_HEADER.length);
    }

    @Override
    boolean continues(byte[] bytes, int at, int next) {
      return hasRareStart(bytes, next);
    }

    @Override
    long doubt(byte[] bytes, int at, int frames) {
      return 0;
    }

    @Override
    void read(byte[] bytes, int at, long dropped, List<Frame> frames) {
      frames.add(payloads.read(bytes, at + PACKED_HEADER.length));
    }
  }
}
