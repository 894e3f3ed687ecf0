package org.affectstream.producer.device;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.affectstream.core.base.Feedback;
import org.affectstream.producer.link.Link;
import org.affectstream.schemas.Times;

/**
 * Commands and replies before a device streams. What is read is kept until a reply shows that it
 * came before the command, so nothing is lost of a device that ignores commands and just streams. A
 * broken link ends the dialogue quietly; the next read finds it out.
 */
final class Dialogue {
  /** Bytes, and when they came in microseconds since 1970. */
  record Read(byte[] bytes, long arrival) {}

  private static final int MOST_BYTES = 1 << 20;
  private static final int REPLY_BYTES = 400;

  private final Link link;
  private final Feedback feedback;
  private final List<Read> kept = new ArrayList<>();
  private final byte[] buffer = new byte[4096];
  private int keptBytes;

  Dialogue(Link link, Feedback feedback) {
    this.link = link;
    this.feedback = feedback;
  }

  List<Read> unanswered() {
    return kept;
  }

  void warn(String message) {
    feedback.warn(message);
  }

  void send(String command) {
    try {
      link.write(command.getBytes(StandardCharsets.ISO_8859_1));
    } catch (IOException e) {
      // What it sent before it went may still be waiting to be read.
    }
  }

  void listen(Duration time) {
    readUntil(text -> false, time);
  }

  /** Whether this text came in time. */
  boolean await(String text, Duration patience) {
    return readUntil(read -> read.contains(text), patience).contains(text);
  }

  /** Discards all that has come, and all that comes until the line is quiet. */
  void awaitQuiet(Duration patience) {
    discard();
    long deadline = System.nanoTime() + patience.toNanos();
    try {
      while (System.nanoTime() - deadline < 0 && link.read(buffer) > 0) {
        // These bytes came before the device had obeyed.
      }
    } catch (IOException e) {
      // The next read finds it out.
    }
  }

  /** The reply up to its ending; empty if none came in time. */
  Optional<String> ask(String command, String ending, Duration patience) {
    send(command);
    String reply = readUntil(text -> text.stripTrailing().endsWith(ending), patience);
    if (!reply.stripTrailing().endsWith(ending)) {
      return Optional.empty();
    }
    discard();
    return Optional.of(reply);
  }

  private void discard() {
    kept.clear();
    keptBytes = 0;
  }

  /** Returns the last read and a few hundred bytes before it, a character each. */
  private String readUntil(Predicate<String> complete, Duration patience) {
    String text = "";
    long deadline = System.nanoTime() + patience.toNanos();
    try {
      while (!complete.test(text) && keptBytes < MOST_BYTES && System.nanoTime() - deadline < 0) {
        byte[] bytes = Arrays.copyOf(buffer, link.read(buffer));
        kept.add(new Read(bytes, Times.micros(Instant.now())));
        keptBytes += bytes.length;
        text = text.substring(Math.max(0, text.length() - REPLY_BYTES));
        text += new String(bytes, StandardCharsets.ISO_8859_1);
      }
    } catch (IOException e) {
      return text;
    }
    return text;
  }
}
