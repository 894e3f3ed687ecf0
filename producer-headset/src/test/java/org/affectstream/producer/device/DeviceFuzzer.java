package org.affectstream.producer.device;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.signal.Chunker;
import org.affectstream.core.study.MarkerStudy;
import org.affectstream.core.testing.Wire;
import org.affectstream.producer.decode.AdsFrame;
import org.affectstream.producer.decode.Decoder;
import org.affectstream.producer.link.Port;
import org.affectstream.producer.live.Headset;
import org.affectstream.producer.live.LiveSource;
import org.affectstream.producer.live.Sessions;
import org.affectstream.producer.testing.Collected;
import org.affectstream.schemas.avro.SampleChunk;

/** A target for Jazzer: any bytes, at any times, through one protocol. See docs/development.md. */
public final class DeviceFuzzer {
  private static Device device = new Device(DeviceOptions.NONE);

  private DeviceFuzzer() {}

  /** Writes sound streams to start from into the folder given. */
  public static void main(String[] arguments) throws IOException {
    Path corpus = Files.createDirectories(Path.of(arguments[0]));
    Random random = new Random(1);
    for (Wire wire : Wire.values()) {
      Files.write(
          corpus.resolve(wire.name()),
          Wire.join(
              IntStream.range(0, 24)
                  .mapToObj(n -> wire.sample(n, random.ints(wire.channels).toArray()))
                  .toList()));
    }
    Files.write(
        corpus.resolve("CHAIN"),
        Wire.join(Collections.nCopies(24, new AdsFrame(2, true).encode(new int[16], 0))));
  }

  /** The argument is a protocol's name, or "chain" for two ADS1298 with their spare bit. */
  public static void fuzzerInitialize(String[] arguments) {
    boolean chain = arguments[0].equals("chain");
    device =
        new Device(
            new DeviceOptions(
                chain ? "ads1298" : arguments[0],
                null,
                List.of(),
                List.of(),
                null,
                chain ? 2 : null,
                chain,
                null,
                null,
                null,
                true));
  }

  public static void fuzzerTestOneInput(byte[] bytes) {
    Decoder whole = device.newDecoder(Feedback.NONE);
    int frames = whole.decode(bytes, bytes.length).size() + whole.finish().size();
    Collected sent = new Collected();
    Receiver receiver = new Receiver(device, Feedback.NONE);
    Sessions sessions = sessionsOf(device, sent);
    long time = 1_800_000_000_000_000L;
    for (int at = 0; at < bytes.length; ) {
      int length = Math.min(1 + (bytes[at] & 0x3F), bytes.length - at);
      time += 10L * bytes[at + length - 1] * bytes[at + length - 1] * bytes[at + length - 1];
      receiver.receive(Arrays.copyOfRange(bytes, at, at + length), length, time, sessions);
      at += length;
    }
    receiver.disconnected(true, sessions);
    sessions.end();
    check(
        sent.chunks().stream().mapToInt(SampleChunk::getLength).sum() == frames,
        "the reads or their times changed the number of samples");
    sent.sessions().forEach(Collected::buffer); // refuses chunks that overlap, or break a limit
    check(
        sent.chunks().stream()
            .flatMap(chunk -> chunk.getCounts().stream())
            .allMatch(count -> count << 8 >> 8 == count),
        "a count has more than 24 bits");
  }

  static Sessions sessionsOf(Device device, Collected sent) {
    LiveSource neverOpened = new DeviceSource(Port.parse("tcp:127.0.0.1:1"), device, Feedback.NONE);
    return new Sessions(
        new Headset("h", "p", neverOpened),
        sent,
        layout -> new Chunker(layout, Chunker.USUAL_LENGTH),
        MarkerStudy.NONE);
  }

  private static void check(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }
}
