package org.affectstream.runtime.events;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.core.model.Model;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.session.Status;
import org.affectstream.core.session.WindowFeatures;
import org.affectstream.core.session.WindowStamp;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.PlanCache;
import org.affectstream.core.signal.Quality;
import org.affectstream.core.signal.SitePair;
import org.affectstream.schemas.Numbers;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.FeaturesEvent;

/** Builds the events about windows. The topologies and the offline commands both use these. */
public final class WindowEvents {
  /**
   * What a layout's band events all share.
   *
   * @param left shape [pairs]: the channel of each pair's left site
   */
  private record Naming(List<String> sites, List<String> pairs, int[] left, int[] right) {
    static Naming of(Layout layout) {
      List<SitePair> pairs = SitePair.among(layout.sites());
      return new Naming(
          layout.channels().stream().map(Channel::name).toList(),
          pairs.stream().map(SitePair::toString).toList(),
          layout.channelsOf(pairs.stream().map(SitePair::left).toList()),
          layout.channelsOf(pairs.stream().map(SitePair::right).toList()));
    }
  }

  private static final PlanCache<Layout, Naming> NAMINGS = new PlanCache<>(Naming::of);

  private WindowEvents() {}

  public static BandsEvent bands(WindowStamp stamp, BandEnergies energies) {
    SessionInfo session = stamp.session();
    Layout layout = session.layout();
    Naming naming = NAMINGS.get(layout);
    Map<String, List<Double>> power = new LinkedHashMap<>();
    Map<String, List<Double>> entropy = new LinkedHashMap<>();
    Map<String, Map<String, Double>> asymmetry = new LinkedHashMap<>();
    for (int b = 0; b < Band.CLASSIC.size(); b++) {
      double[] entropies = new double[layout.channels().size()];
      for (int c = 0; c < entropies.length; c++) {
        entropies[c] = energies.entropy(b, c);
      }
      Map<String, Double> byPair = new LinkedHashMap<>();
      for (int p = 0; p < naming.pairs().size(); p++) {
        String pair = naming.pairs().get(p);
        energies
            .asymmetry(b, naming.left()[p], naming.right()[p])
            .ifPresent(ratio -> byPair.put(pair, ratio));
      }
      String band = Band.CLASSIC.get(b).name();
      power.put(band, Numbers.listOf(energies.power()[b]));
      entropy.put(band, Numbers.listOf(entropies));
      asymmetry.put(band, byPair);
    }
    return new BandsEvent(
        session.headset(),
        session.session(),
        session.participant(),
        stamp.firstSample(),
        stamp.length(),
        layout.rate(),
        Times.instant(stamp.time()),
        session.simulated(),
        naming.sites(),
        power,
        entropy,
        asymmetry,
        words(energies.quality()),
        session.room());
  }

  public static FeaturesEvent features(WindowStamp stamp, Model model, WindowFeatures features) {
    SessionInfo session = stamp.session();
    return new FeaturesEvent(
        session.headset(),
        session.session(),
        session.participant(),
        stamp.firstSample(),
        stamp.length(),
        session.layout().rate(),
        Times.instant(stamp.time()),
        session.simulated(),
        model.id(),
        model.name(),
        features.status().name(),
        features.detail(),
        features.baselineSecondsLeft(),
        words(features.flags()),
        Numbers.listOf(features.features()),
        session.room());
  }

  /** Whether an event with this status holds a result. */
  public static boolean isOk(String status) {
    return status.equals(Status.OK.name());
  }

  private static List<String> words(Collection<Quality> qualities) {
    List<String> words = new ArrayList<>(qualities.size());
    qualities.forEach(quality -> words.add(quality.name()));
    return words;
  }
}
