package org.affectstream.core.study;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;

/** Finds the sites that never move in any recording, as the reference electrode does not. */
public final class FlatSites {
  private FlatSites() {}

  /**
   * The sites without those, with a warning; all of them if none moves. Reading stops once each has
   * moved, which is usually within the first block.
   *
   * @param sites each must be in all the recordings
   */
  public static List<Site> leftOut(
      List<Site> sites, Collection<RecordingSource> sources, Feedback feedback) {
    List<Site> flat = new ArrayList<>(sites);
    for (Iterator<RecordingSource> each = sources.iterator(); each.hasNext() && !flat.isEmpty(); ) {
      try (Recording recording = each.next().open(Feedback.NONE)) {
        removeMoving(flat, recording);
      }
    }
    if (flat.isEmpty() || flat.size() == sites.size()) {
      return sites;
    }
    feedback.warn(
        "left out, since they are flat in every recording, as a reference is: " + Site.join(flat));
    return sites.stream().filter(site -> !flat.contains(site)).toList();
  }

  private static void removeMoving(List<Site> flat, Recording recording) {
    List<Site> sites = List.copyOf(flat);
    int[] channels = recording.info().layout().channelsOf(sites);
    SampleBlock first = null;
    for (SampleBlock block; !flat.isEmpty() && (block = recording.next()) != null; ) {
      first = first == null || first.length() == 0 ? block : first;
      for (int s = 0; s < channels.length; s++) {
        if (moves(block, channels[s], first)) {
          flat.remove(sites.get(s));
        }
      }
    }
  }

  private static boolean moves(SampleBlock block, int channel, SampleBlock first) {
    return IntStream.range(0, block.length())
        .anyMatch(i -> block.stored(channel, i) != first.stored(channel, 0));
  }
}
