package org.affectstream.ops.cli.headsets;

import java.util.List;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.ops.cli.common.Terminal;
import org.affectstream.producer.live.Headset;
import org.affectstream.producer.live.Rig;
import org.affectstream.producer.live.Tally;
import org.affectstream.producer.lsl.Lsl;
import org.affectstream.producer.lsl.LslNetwork;
import org.jspecify.annotations.Nullable;

/**
 * A run of live headsets: devices, LSL streams or both.
 *
 * @param headsets those known from the start
 * @param takeAll how to read every other EEG stream on LSL; null to leave them alone
 */
record LiveRun(
    List<Headset> headsets,
    @Nullable ReadOptions takeAll,
    LslNetwork network,
    LslMarkerFlags markers,
    Terminal terminal) {

  boolean anyLslHeadset() {
    return takeAll != null
        || headsets.stream().anyMatch(headset -> LslNetwork.isSource(headset.source().address()));
  }

  /** Refuses bad flags and a missing liblsl. Call it before anything slow. */
  void check() {
    markers.trials();
    if (usesLsl()) {
      Lsl.require();
    }
  }

  /** Streams until the rig is stopped, or for that many seconds. */
  void stream(Rig rig, double seconds) throws InterruptedException {
    headsets.forEach(
        each ->
            terminal.say(
                each.id() + " on " + each.source().address() + ": " + each.source().describe()));
    if (takeAll != null) {
      terminal.say("Taking each EEG stream on LSL as a headset, as it appears. Ctrl-C stops.");
      rig.expectMore();
      network.takeAll(takeAll, rig::join);
    }
    if (markers.followsMarkers(anyLslHeadset())) {
      network.followMarkers(markers.streams(), rig::mark);
    }
    List<Tally> tallies;
    try (network) {
      if (usesLsl()) {
        network.start();
      }
      tallies = rig.run(headsets, seconds);
    }
    tallies.forEach(tally -> terminal.say(tally.toString()));
    network.markersMissed(markers.trials()).forEach(terminal::warn);
    if (tallies.stream().allMatch(tally -> tally.samples() == 0)) {
      throw new InputException(
          (anyLslHeadset() ? "no samples came; " : "no frames came; ") + causes(tallies));
    }
  }

  private boolean usesLsl() {
    return anyLslHeadset() || markers.followsMarkers(false);
  }

  private String causes(List<Tally> tallies) {
    List<String> known =
        tallies.stream().map(Tally::trouble).filter(cause -> !cause.isEmpty()).toList();
    if (!known.isEmpty()) {
      return String.join("; ", known);
    }
    return anyLslHeadset()
        ? "check that the sender streams; 'affect devices --lsl' lists what can be seen from here"
        : "check that the device is on, and --protocol and --baud";
  }
}
