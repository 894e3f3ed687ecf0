package org.affectstream.analysis;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.affectstream.analysis.windows.SessionWindows;
import org.affectstream.core.audience.RestingBands;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.core.signal.Quality;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.store.session.ArchivedSession;
import org.jspecify.annotations.Nullable;

/**
 * Counts which of one session's band windows could give a result. One is lost to a gap, to noise on
 * most channels, or to an unusable channel. Where a model saw the window, only its own channels
 * matter, and it may also find the signal unfamiliar.
 */
final class UsableWindows {
  private static final Set<String> ACCEPTED = Set.of("OK", "CALIBRATING");
  private static final Set<String> REFUSED =
      Set.of("FLAT", "RAILED", "LEAD_OFF", "NON_FINITE", "UNFAMILIAR");

  private final ArchivedSession session;
  private final int hop;

  // Each is indexed by the window's number, counted from the first archived sample.
  private final BitSet seen = new BitSet();
  private final BitSet faulty = new BitSet();
  private final BitSet drowned = new BitSet();
  private final BitSet accepted = new BitSet();
  private final BitSet refused = new BitSet();

  private long channels;
  private long usableChannels;

  UsableWindows(ArchivedSession session) {
    this.session = session;
    hop = BandEnergies.WINDOWING.hop(session.info().layout().rate());
  }

  ArchivedSession session() {
    return session;
  }

  void take(BandsEvent event) {
    if (!session.owns(event)) {
      return;
    }
    List<Quality> quality = SessionWindows.qualities(event.getQuality());
    long usable = quality.stream().filter(Quality::usable).count();
    channels += quality.size();
    usableChannels += usable;
    mark(seen, event.getFirstSample(), true);
    mark(faulty, event.getFirstSample(), usable < quality.size());
    mark(drowned, event.getFirstSample(), RestingBands.isDrowned(quality));
  }

  void take(EmotionEvent event) {
    if (!session.owns(event)) {
      return;
    }
    mark(accepted, event.getFirstSample(), ACCEPTED.contains(event.getStatus()));
    mark(refused, event.getFirstSample(), REFUSED.contains(event.getStatus()));
  }

  /** The share of all windows' channels that were usable; null without band events. */
  @Nullable Double channelShare() {
    return channels == 0 ? null : (double) usableChannels / channels;
  }

  /** Null without band events. It counts up to the last stored one, as more may be on their way. */
  @Nullable Double windowShare() {
    if (seen.isEmpty()) {
      return null;
    }
    long usable =
        seen.stream()
            .filter(w -> !drowned.get(w) && (accepted.get(w) || !(refused.get(w) || faulty.get(w))))
            .count();
    return (double) usable / seen.length();
  }

  private void mark(BitSet windows, long firstSample, boolean set) {
    long window = (firstSample - session.extent().firstSample()) / hop;
    if (set && session.extent().holds(firstSample) && window < 1 << 24) {
      windows.set((int) window);
    }
  }
}
