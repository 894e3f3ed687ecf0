package org.affectstream.producer.device;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.affectstream.core.base.Feedback;
import org.affectstream.producer.link.Link;
import org.affectstream.producer.link.Port;
import org.affectstream.producer.link.SerialLink;
import org.affectstream.producer.live.LiveSource;
import org.affectstream.schemas.Times;
import org.jspecify.annotations.Nullable;

/** A device on a serial port or a socket, as a live source. */
public final class DeviceSource implements LiveSource {
  /** A connection that gives no frame for this long is made anew. */
  private static final Duration LONGEST_SILENCE = Duration.ofSeconds(10);

  private final Port port;
  private final Device device;
  private final int baud;
  private final Feedback feedback;
  private final Receiver receiver;
  private final byte[] buffer = new byte[1 << 16];
  private @Nullable Link link;
  private boolean started;
  private boolean failed;
  private long frameAt;
  private long bytesSinceFrame;

  /** Refuses a baud rate that cannot carry the samples. */
  public DeviceSource(Port port, Device device, Feedback feedback) {
    this.port = port;
    this.device = device;
    this.baud = port instanceof SerialLink.Address ? device.baud() : 0;
    this.feedback = feedback;
    this.receiver = new Receiver(device, feedback);
  }

  @Override
  public String address() {
    return port.toString();
  }

  @Override
  public String describe() {
    return device.describe();
  }

  @Override
  public boolean simulated() {
    return device.simulated();
  }

  @Override
  public void connect() throws IOException {
    link = port.open(baud);
    started = false;
    failed = false;
  }

  @Override
  public void read(Sink sink) throws IOException {
    Link open = Objects.requireNonNull(link);
    try {
      if (!started) {
        start(open, sink);
      }
      readFrames(open, sink);
    } catch (IOException e) {
      failed = true;
      throw e;
    }
  }

  @Override
  public void disconnect(Sink sink) {
    try (Link open = Objects.requireNonNull(link)) {
      if (started) {
        device.stop(new Dialogue(open, feedback));
      }
    } finally {
      link = null;
      receiver.disconnected(!failed, sink);
    }
  }

  @Override
  public long damaged() {
    return receiver.damaged();
  }

  private void start(Link open, Sink sink) throws IOException {
    Dialogue dialogue = new Dialogue(open, feedback);
    started = true;
    device.start(dialogue);
    for (Dialogue.Read read : dialogue.unanswered()) {
      receiver.receive(read.bytes(), read.bytes().length, read.arrival(), sink);
    }
    frameAt = System.nanoTime();
    bytesSinceFrame = 0;
  }

  private void readFrames(Link open, Sink sink) throws IOException {
    long before = receiver.decoded();
    int length = open.read(buffer);
    receiver.receive(buffer, length, Times.micros(Instant.now()), sink);
    bytesSinceFrame += length;
    if (receiver.decoded() > before) {
      frameAt = System.nanoTime();
      bytesSinceFrame = 0;
    } else if (System.nanoTime() - frameAt > LONGEST_SILENCE.toNanos()) {
      throw new IOException(
          bytesSinceFrame == 0
              ? "it sends nothing"
              : "what it sends is not "
                  + device.protocolName()
                  + " frames; check --protocol and --baud");
    }
  }
}
