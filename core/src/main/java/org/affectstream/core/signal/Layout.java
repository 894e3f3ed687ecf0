package org.affectstream.core.signal;

import java.util.List;
import java.util.Objects;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.jspecify.annotations.Nullable;

/**
 * What stays the same throughout a session or a recording.
 *
 * @param rate samples a second on each channel
 * @param channels the EEG channels, in the source's order
 * @param mains the power line's frequency in Hz, which is taken out of spectra
 */
public record Layout(double rate, List<Channel> channels, double mains) {
  public static final double DEFAULT_MAINS_HZ = 50;

  public Layout {
    if (!(rate >= 1 && rate <= Limits.RATE_HZ)) {
      throw new InputException(
          "the rate must be from 1 to " + (int) Limits.RATE_HZ + " Hz, got " + rate);
    }
    if (channels.isEmpty() || channels.size() > Limits.CHANNELS) {
      throw new InputException(
          "there must be 1 to " + Limits.CHANNELS + " channels, got " + channels.size());
    }
    if (mains != 50 && mains != 60) {
      throw new InputException("the mains frequency must be 50 or 60 Hz, got " + mains);
    }
    channels = List.copyOf(channels);
  }

  public Layout(double rate, List<Channel> channels) {
    this(rate, channels, DEFAULT_MAINS_HZ);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Layout that
        && rate == that.rate
        && mains == that.mains
        && channels.equals(that.channels);
  }

  /** Caches look a layout up for each window, so of its channels only the first is hashed. */
  @Override
  public int hashCode() {
    return 31 * (channels.get(0).hashCode() + channels.size()) + (int) (rate + mains);
  }

  /** The sites that the channels have, in channel order, each once. */
  public List<Site> sites() {
    return channels.stream().map(Channel::site).filter(Objects::nonNull).distinct().toList();
  }

  /** Those of the wanted sites that no channel has. */
  public List<Site> lacks(List<Site> wanted) {
    List<Site> sites = sites();
    return wanted.stream().filter(site -> !sites.contains(site)).toList();
  }

  /** The channel of each wanted site; of a site named twice, the first. */
  public int[] channelsOf(List<Site> wanted) {
    List<Site> lacking = lacks(wanted);
    if (!lacking.isEmpty()) {
      throw new InputException(
          "no channel is at "
              + Site.join(lacking)
              + "; "
              + (sites().isEmpty()
                  ? "the channels name no sites: give --montage"
                  : "the sites are " + Site.join(sites())));
    }
    int[] found = new int[wanted.size()];
    for (int i = 0; i < found.length; i++) {
      while (!wanted.get(i).equals(channels.get(found[i]).site())) {
        found[i]++;
      }
    }
    return found;
  }

  /** The nearest whole number of samples. */
  public long samples(double seconds) {
    return Math.round(seconds * rate);
  }

  /** How long that many samples last, in microseconds. */
  public long micros(long samples) {
    return Math.round(samples * 1e6 / rate);
  }
}
