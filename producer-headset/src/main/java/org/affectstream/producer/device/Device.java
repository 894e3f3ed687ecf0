package org.affectstream.producer.device;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.Site;
import org.affectstream.producer.clock.RateCheck;
import org.affectstream.producer.decode.Decoder;
import org.affectstream.producer.decode.Frame;
import org.affectstream.runtime.events.Chunks;
import org.jspecify.annotations.Nullable;

/** A device's settings, checked and complete: how its bytes become microvolts at sites. */
public final class Device {

  /** A start bit, eight of data and a stop bit. */
  private static final int BITS_A_BYTE = 10;

  private static final Duration TO_STOP = Duration.ofMillis(300);

  /** The converters halve their rate from these, with a clock of 2.048 MHz or of 2^21 Hz. */
  private static final List<Double> TOP_RATES = List.of(32_000.0, 32_768.0);

  private static final int HALVINGS = 8;

  /** A rate that the user gave is corrected only by this share, as from 512 to 500 Hz. */
  private static final double NEAR_MISS = 0.05;

  private final DeviceOptions options;
  private final Protocol protocol;
  private final Protocol.Traits traits;
  private final List<Integer> gains;
  private final double volts;
  private final int[] keptChannels;
  private final Layout layout;

  public Device(DeviceOptions options) {
    this(options, options.rate());
  }

  private Device(DeviceOptions options, @Nullable Double rate) {
    this.options = options;
    this.protocol = Protocols.named(options.protocol());
    this.traits = protocol.traits(options);
    this.gains = gainOfEachChannel();
    this.volts =
        Objects.requireNonNullElse(options.referenceVolts(), traits.chip().referenceVolts());
    if (!(volts >= 0.1 && volts <= 10)) {
      throw new InputException("--reference must be from 0.1 to 10 volts, got " + volts);
    }
    List<String> sites =
        options.sites().isEmpty()
            ? traits.sites().stream().map(Site::name).toList()
            : options.sites();
    if (!sites.isEmpty() && sites.size() != traits.channels()) {
      throw new InputException(
          "the montage names "
              + sites.size()
              + " sites, but "
              + protocol.name()
              + " has "
              + traits.channels()
              + " channels; write - for a channel that is not used");
    }
    this.keptChannels =
        IntStream.range(0, traits.channels())
            .filter(c -> sites.isEmpty() || !sites.get(c).strip().equals(ReadOptions.SKIP))
            .toArray();
    this.layout = layoutOf(sites, Objects.requireNonNullElse(rate, traits.rate()));
    Chunks.checkStreamable(layout);
  }

  public Layout layout() {
    return layout;
  }

  /** The frames carry none of this, so the user is told what was assumed. */
  public String describe() {
    return String.format(
        Locale.ROOT,
        "%s at %s Hz, gain %s, reference %s V, %s",
        protocol.name(),
        NumberText.plain(layout.rate()),
        (gains.stream().distinct().count() == 1 ? gains.subList(0, 1) : gains)
            .stream().map(String::valueOf).collect(Collectors.joining(",")),
        volts,
        layout.sites().isEmpty()
            ? layout.channels().size() + " channels without sites (models need --montage)"
            : "sites " + Site.join(layout.sites()));
  }

  /** The same device at another of the converter's rates, if that is what was measured. */
  Optional<Device> correctedFor(double measured) {
    return TOP_RATES.stream()
        .flatMap(top -> IntStream.rangeClosed(0, HALVINGS).mapToObj(k -> top / (1 << k)))
        .filter(rate -> rate <= Limits.RATE_HZ && Math.abs(measured / rate - 1) < 0.01)
        .filter(rate -> RateCheck.contradicts(rate, layout.rate()))
        .filter(rate -> options.rate() == null || Math.abs(rate / layout.rate() - 1) < NEAR_MISS)
        .findFirst()
        .map(rate -> new Device(options, rate));
  }

  /** The baud rate; refused if it cannot carry the samples. */
  int baud() {
    int baud = Objects.requireNonNullElse(options.baud(), traits.baud());
    long needed = (long) Math.ceil(layout.rate() * traits.bytesPerSample() * BITS_A_BYTE);
    if (baud < (protocol.limitedByBaud() ? needed : 1)) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "%d baud carries at most %d samples a second of %s, and %s Hz needs %d baud; raise --baud or lower --rate",
              baud,
              Math.max(0, baud) / (traits.bytesPerSample() * BITS_A_BYTE),
              protocol.name(),
              NumberText.plain(layout.rate()),
              needed));
    }
    return baud;
  }

  /** One for each of the device's channels, those left out too. */
  List<Integer> gains() {
    return gains;
  }

  boolean simulated() {
    return options.simulated();
  }

  String protocolName() {
    return protocol.name();
  }

  int counterPeriod() {
    return traits.counterPeriod();
  }

  Decoder newDecoder(Feedback feedback) {
    return protocol.decoder(options, feedback);
  }

  void start(Dialogue dialogue) throws IOException {
    if (options.start() == null) {
      protocol.start(this, dialogue);
    } else if (!options.start().isEmpty()) {
      dialogue.send(options.start().replace("\\n", "\n").replace("\\r", "\r"));
    }
  }

  void stop(Dialogue dialogue) {
    if (options.start() == null && !protocol.stopCommand().isEmpty()) {
      dialogue.send(protocol.stopCommand());
      // A socket that is closed with unread bytes may discard the command.
      dialogue.awaitQuiet(TO_STOP);
    }
  }

  /** The frames without the channels that are left out. */
  List<Frame> kept(List<Frame> frames) {
    return keptChannels.length == traits.channels()
        ? frames
        : frames.stream().map(this::kept).toList();
  }

  private Frame kept(Frame frame) {
    int[] counts = new int[keptChannels.length];
    long leadOff = 0;
    for (int c = 0; c < counts.length; c++) {
      counts[c] = frame.counts()[keptChannels[c]];
      leadOff |= (frame.leadOff() >>> keptChannels[c] & 1) << c;
    }
    return new Frame(frame.lostBefore(), counts, leadOff);
  }

  private List<Integer> gainOfEachChannel() {
    List<Integer> given = options.gains();
    if (given.size() > 1 && given.size() != traits.channels()) {
      throw new InputException(
          "--gain needs one value, or one for each of the "
              + traits.channels()
              + " channels; got "
              + given.size());
    }
    given.forEach(traits.chip()::codeOfGain);
    return given.size() > 1
        ? given
        : Collections.nCopies(
            traits.channels(), given.isEmpty() ? traits.chip().defaultGain() : given.get(0));
  }

  private Layout layoutOf(List<String> sites, double rate) {
    List<Channel> channels = new ArrayList<>();
    Set<Site> seen = new HashSet<>();
    for (int c : keptChannels) {
      Site site = sites.isEmpty() ? null : Site.of(sites.get(c));
      if (site != null && !seen.add(site)) {
        throw new InputException("the montage names " + site + " twice");
      }
      channels.add(
          traits
              .chip()
              .channel(site == null ? "ch" + (c + 1) : site.name(), site, gains.get(c), volts));
    }
    return new Layout(
        rate, channels, Objects.requireNonNullElse(options.mains(), Layout.DEFAULT_MAINS_HZ));
  }
}
