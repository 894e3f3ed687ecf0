package org.affectstream.core.recording.reading;

import java.util.List;

/**
 * One instant of all channels, from a format that stamps or counts each.
 *
 * @param values shape [channels], as stored
 * @param time in seconds on the file's own clock; NaN if there is none
 * @param counter the device's packet counter; NaN if there is none
 * @param position the line or the sample's number, for messages
 * @param markers the texts of those that fall on this sample
 */
@SuppressWarnings("ArrayRecordComponent") // Passed on once and never compared.
public record StampedSample(
    double[] values, double time, double counter, long position, List<String> markers) {}
