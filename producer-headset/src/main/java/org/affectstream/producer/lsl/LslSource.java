package org.affectstream.producer.lsl;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.reading.ChannelChoice;
import org.affectstream.core.recording.reading.EegSignal;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.recording.xdf.XdfStream;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.producer.clock.Stamped;
import org.affectstream.producer.clock.StampedSignal;
import org.affectstream.producer.live.LiveSource;
import org.affectstream.runtime.events.Chunks;
import org.jspecify.annotations.Nullable;

/** An EEG stream of Lab Streaming Layer, as a live source. */
final class LslSource implements LiveSource {
  private static final Duration QUIET = Duration.ofSeconds(2);
  private static final Duration LONGEST_SILENCE = Duration.ofSeconds(10);

  /** One connection: its inlet, the channels that are EEG, and their stamps. */
  private record Reading(Inlet inlet, int[] wanted, Layout stated, StampedSignal signal) {}

  private final String name;
  private final LslNetwork network;
  private final Assignments.Claim claim;
  private final ReadOptions options;
  private final Feedback feedback;
  private @Nullable Reading reading;
  private @Nullable Layout layout;
  private boolean anyBlock;
  private long firstSample;
  private long endSample;
  private long endTime;
  private long sampleAt;

  LslSource(
      String name,
      LslNetwork network,
      Assignments.Claim claim,
      ReadOptions options,
      Feedback feedback) {
    this.name = name;
    this.network = network;
    this.claim = claim;
    this.options = options;
    this.feedback = feedback;
  }

  @Override
  public String address() {
    return LslNetwork.PREFIX + name;
  }

  @Override
  public String describe() {
    return "looking for the stream";
  }

  @Override
  public boolean simulated() {
    return options.simulated();
  }

  @Override
  public void connect() throws IOException {
    Inlet inlet = null;
    try {
      Listing stream = network.streamFor(claim);
      inlet = network.inlet(stream);
      Reading next = readingOf(inlet);
      inlet.measureClock();
      inlet.open();
      reading = next;
      anyBlock = false;
      sampleAt = System.nanoTime();
      network.say(address() + ": " + stream.title() + ", " + inWords(next.stated()));
    } catch (RuntimeException e) {
      network.assignments().giveUp(claim);
      throw e;
    } finally {
      network.assignments().setBroken(claim, reading == null);
      if (reading == null && inlet != null) {
        inlet.close();
      }
    }
  }

  @Override
  public void read(Sink sink) throws IOException {
    Reading open = Objects.requireNonNull(reading);
    open.inlet().pull(open.wanted(), samples -> take(open, samples, sink));
    long silence = System.nanoTime() - sampleAt;
    network.assignments().setSilent(claim, silence > QUIET.toNanos());
    if (silence > QUIET.toNanos()) {
      pass(open, open.signal().settle(open.inlet().offset()), sink);
      // A computer that loses its power closes no connection. Only its sender's return shows it.
      if (network.assignments().successor(claim).isPresent()) {
        throw new IOException(Inlet.GONE);
      }
    }
    if (silence > LONGEST_SILENCE.toNanos()) {
      feedback.warn("its stream has sent nothing since sample " + endSample + "; still listening");
    }
  }

  @Override
  public void disconnect(Sink sink) {
    Reading open = Objects.requireNonNull(reading);
    network.assignments().setBroken(claim, true);
    try (Inlet inlet = open.inlet()) {
      pass(open, open.signal().settle(inlet.offset()), sink);
    } finally {
      reading = null;
    }
  }

  private Reading readingOf(Inlet inlet) throws IOException {
    ReadContext context = ReadContext.ofStream(address(), options, feedback);
    XdfStream stream =
        XdfStream.parse(0, ByteBuffer.wrap(inlet.description()), "its description", context)
            .orElseThrow(() -> context.refusal("is of no known format"));
    List<EegSignal> eeg = ChannelChoice.of(context, stream.signals(), null);
    Double rate = stream.rate() > 0 ? Double.valueOf(stream.rate()) : options.rate();
    if (rate == null) {
      throw context.refusal("states no regular rate; give --rate");
    }
    Layout stated =
        context
            .info("LSL", rate, eeg.stream().map(signal -> signal.channel(1)).toList(), null, false)
            .layout();
    Chunks.checkStreamable(stated);
    // A rate that was measured before is kept, so that the session can go on.
    Double otherRate =
        options.rate() == null && layout != null ? Double.valueOf(layout.rate()) : options.rate();
    return new Reading(
        inlet,
        eeg.stream().mapToInt(EegSignal::index).toArray(),
        stated,
        new StampedSignal(rate, otherRate, options.ignoreClock(), feedback));
  }

  private void take(Reading open, List<Stamped> samples, Sink sink) {
    if (!samples.isEmpty()) {
      sampleAt = System.nanoTime();
      pass(open, open.signal().add(samples, open.inlet().offset()), sink);
    }
  }

  private void pass(Reading open, List<SampleBlock> blocks, Sink sink) {
    for (SampleBlock block : blocks) {
      if (!anyBlock) {
        anyBlock = true;
        Layout measured =
            new Layout(open.signal().rate(), open.stated().channels(), open.stated().mains());
        long away = measured.samples((block.time() - endTime) / 1e6);
        firstSample = measured.equals(layout) ? endSample + Math.max(1, away) : 0;
        layout = measured;
      }
      Layout current = Objects.requireNonNull(layout);
      sink.accept(current, block.movedTo(firstSample + block.firstSample(), block.time()));
      endSample = firstSample + block.endSample();
      endTime = block.time() + current.micros(block.length());
    }
  }

  private static String inWords(Layout stated) {
    return NumberText.plain(stated.rate(), 3)
        + " Hz, "
        + (stated.sites().isEmpty()
            ? stated.channels().size() + " channels without sites (models need --montage)"
            : "sites " + Site.join(stated.sites()));
  }
}
