package org.affectstream.analysis.scenes;

import java.util.Map;
import org.affectstream.core.audience.Measure;

/**
 * What was measured in one showing.
 *
 * @param cut whether the session's end cut it short
 * @param sound counts the windows that could give a result, whatever the measure
 * @param stretches shape [stretches]: where each 2 s of it start by the clock, so that a device
 *     that runs fast or slow stays in step with the others
 */
record Viewing(
    Showing showing,
    double seconds,
    boolean cut,
    Map<Measure, Tally> tallies,
    Tally sound,
    long[] stretches) {}
