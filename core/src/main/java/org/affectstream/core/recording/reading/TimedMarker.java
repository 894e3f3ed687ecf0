package org.affectstream.core.recording.reading;

/**
 * A marker that has a time but no sample yet.
 *
 * @param time in seconds, on the clock of the samples' stamps
 */
public record TimedMarker(double time, String text) {}
