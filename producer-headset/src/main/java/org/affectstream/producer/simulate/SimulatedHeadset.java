package org.affectstream.producer.simulate;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.affectstream.core.base.Limits;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.Site;
import org.affectstream.producer.play.Playable;
import org.affectstream.producer.play.Take;
import org.affectstream.producer.send.Markers;

/**
 * A made-up person in the eight-site headset. The same seed and participant give the same signal.
 */
public final class SimulatedHeadset implements Playable {
  private record Loosening(int channel, long from, long to) {}

  private final String headset;
  private final String participant;
  private final long seed;
  private final Staging staging;
  private final List<Loosening> loosenings = new CopyOnWriteArrayList<>();

  public SimulatedHeadset(String headset, String participant, long seed) {
    this(headset, participant, seed, Staging.PLAIN);
  }

  public SimulatedHeadset(String headset, String participant, long seed, Staging staging) {
    this.staging = staging;
    this.headset = Markers.checkHeadset(headset);
    this.participant = Limits.checkId("participant id", participant);
    this.seed = seed;
  }

  /** Takes an electrode off until {@link #reattach}. Any thread may call. */
  public void loosen(Site site) {
    loosen(site, 0, Double.POSITIVE_INFINITY);
  }

  /** Has an electrode off between these seconds of each session. */
  public void loosen(Site site, double fromSeconds, double toSeconds) {
    Layout layout = SimulatedRecording.LAYOUT;
    loosenings.add(
        new Loosening(channelOf(site), layout.samples(fromSeconds), layout.samples(toSeconds)));
  }

  public void reattach(Site site) {
    int channel = channelOf(site);
    loosenings.removeIf(loosening -> loosening.channel() == channel);
  }

  @Override
  public String headset() {
    return headset;
  }

  @Override
  public Take nextTake() {
    return takeFor(participant);
  }

  @Override
  public Take takeFor(String wearer) {
    SimulatedRecording recording =
        new SimulatedRecording(SimulatedPeople.seedOf(wearer, seed), staging, this::leadOffAt);
    return new Take(wearer, recording, recording.trials());
  }

  private long leadOffAt(long sample) {
    if (loosenings.isEmpty()) {
      return 0;
    }
    long leadOff = 0;
    for (Loosening loosening : loosenings) {
      if (sample >= loosening.from() && sample < loosening.to()) {
        leadOff |= 1L << loosening.channel();
      }
    }
    return leadOff;
  }

  private static int channelOf(Site site) {
    return SimulatedRecording.LAYOUT.channelsOf(List.of(site))[0];
  }
}
