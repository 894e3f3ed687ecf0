package org.affectstream.analysis.windows;

import org.affectstream.core.signal.BandEnergies;

/**
 * The band energies of one window.
 *
 * @param time of its first sample, in microseconds since 1970
 */
public record BandWindow(long firstSample, long endSample, long time, BandEnergies energies) {}
