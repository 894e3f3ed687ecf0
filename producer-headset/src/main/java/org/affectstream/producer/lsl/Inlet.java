package org.affectstream.producer.lsl;

import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.core.recording.reading.ChannelChoice;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.producer.clock.Stamped;
import org.affectstream.schemas.Times;

/** A connection to one outlet, for one thread. It ends with that outlet. */
final class Inlet implements AutoCloseable {
  static final String GONE = "its stream has gone";

  private static final double PATIENCE_SECONDS = 5;

  /** What waits, here and at the sender, while nobody reads. */
  private static final int BUFFER_SECONDS = 360;

  /** Short enough to add little delay, and long enough to take several samples in a call. */
  private static final double PULL_SECONDS = 0.02;

  private static final int PULLED_SAMPLES = 256;

  /** A marker's text, and its stamp in microseconds on the sender's clock. */
  record Text(String text, double stamp) {}

  private final LibLsl lsl = Lsl.library();
  private final Listing stream;
  private final Pointer handle;
  private final int[] error = new int[1];
  private final double[] stamps = new double[PULLED_SAMPLES];
  private final DoubleBuffer values;
  private double correction;

  Inlet(Pointer info, Listing stream) {
    // liblsl sizes its buffers by these two before anything else can be checked.
    if (stream.channels() < 1
        || stream.channels() > ChannelChoice.SIGNALS
        || !(stream.rate() >= 0 && stream.rate() <= Limits.RATE_HZ)) {
      throw new InputException(
          stream.title()
              + " has "
              + stream.channels()
              + " channels at "
              + stream.rate()
              + " Hz; the limits are "
              + ChannelChoice.SIGNALS
              + " and "
              + (int) Limits.RATE_HZ
              + " Hz");
    }
    this.stream = stream;
    this.values =
        ByteBuffer.allocateDirect(PULLED_SAMPLES * stream.channels() * Double.BYTES)
            .order(ByteOrder.nativeOrder())
            .asDoubleBuffer();
    // liblsl's own recovery is off: it would hide the break, and may join another sender's stream.
    this.handle =
        Objects.requireNonNull(lsl.createInlet(info, BUFFER_SECONDS, 0, 0), "liblsl made no inlet");
  }

  /** The stream's whole description, as XML. */
  byte[] description() throws IOException {
    Pointer info = lsl.getFullinfo(handle, PATIENCE_SECONDS, error);
    if (info == null) {
      throw failure("it does not describe itself");
    }
    Pointer xml = Objects.requireNonNull(lsl.getXml(info), "liblsl gave no description");
    try {
      return xml.getByteArray(0, (int) xml.indexOf(0, (byte) 0));
    } finally {
      lsl.destroyString(xml);
      lsl.destroyStreaminfo(info);
    }
  }

  /** Waits for the first measurement of the sender's clock. liblsl repeats it from then on. */
  void measureClock() throws IOException {
    correction = lsl.timeCorrection(handle, PATIENCE_SECONDS, error);
    if (error[0] != LibLsl.NO_ERROR) {
      throw failure("its clock cannot be measured; does a firewall stop UDP?");
    }
  }

  /** Samples are kept for this inlet from now on. */
  void open() throws IOException {
    lsl.openStream(handle, PATIENCE_SECONDS, error);
    if (error[0] != LibLsl.NO_ERROR) {
      throw failure("it does not answer");
    }
  }

  /** Microseconds to add to the sender's clock, to get this computer's time since 1970. */
  long offset() {
    int[] outcome = new int[1];
    double latest = lsl.timeCorrection(handle, 0, outcome);
    correction = outcome[0] == LibLsl.NO_ERROR ? latest : correction;
    return Math.round(correction * 1e6) + Lsl.clockOffset();
  }

  /**
   * Waits a moment, and hands on the samples that came, with only the wanted channels. If the
   * stream ends, its last samples are handed on before the exception.
   */
  void pull(int[] wanted, Consumer<List<Stamped>> taker) throws IOException {
    Arrays.fill(stamps, 0);
    lsl.pullChunkD(
        handle,
        values,
        stamps,
        new NativeLong(values.capacity()),
        new NativeLong(stamps.length),
        PULL_SECONDS,
        error);
    double arrival = (double) (Times.micros(Instant.now()) - offset());
    List<Stamped> samples = new ArrayList<>();
    // When the stream ends in mid-call, liblsl returns a count of 0. The stamps show what it wrote.
    for (int i = 0; i < stamps.length && stamps[i] != 0; i++) {
      double[] sample = new double[wanted.length];
      for (int c = 0; c < sample.length; c++) {
        sample[c] = values.get(i * stream.channels() + wanted[c]);
      }
      samples.add(new Stamped(sample, stamps[i] * 1e6, arrival));
    }
    taker.accept(samples);
    checkAlive();
  }

  /** Waits for one sample, and spells it as the XDF reader would. */
  Optional<Text> pullText(Duration patience) throws IOException {
    double seconds = patience.toMillis() / 1e3;
    List<String> words = new ArrayList<>();
    double stamp;
    if (stream.holdsText()) {
      Pointer[] texts = new Pointer[stream.channels()];
      stamp = lsl.pullSampleStr(handle, texts, texts.length, seconds, error);
      for (Pointer text : texts) {
        if (text != null) {
          words.add(text.getString(0, "UTF-8"));
          lsl.destroyString(text);
        }
      }
    } else {
      double[] numbers = new double[stream.channels()];
      stamp = lsl.pullSampleD(handle, numbers, numbers.length, seconds, error);
      for (double number : numbers) {
        words.add(Double.isFinite(number) ? NumberText.plain(number) : String.valueOf(number));
      }
    }
    checkAlive();
    return stamp == 0
        ? Optional.empty()
        : Optional.of(new Text(String.join(" ", words), stamp * 1e6));
  }

  @Override
  public void close() {
    lsl.destroyInlet(handle);
  }

  private void checkAlive() throws IOException {
    if (error[0] != LibLsl.NO_ERROR && error[0] != LibLsl.TIMEOUT) {
      throw new IOException(GONE);
    }
  }

  private IOException failure(String ifSlow) {
    return new IOException(error[0] == LibLsl.TIMEOUT ? ifSlow : GONE);
  }
}
