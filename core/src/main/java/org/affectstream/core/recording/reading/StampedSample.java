package org.affectstream.core.recording.reading;

import java.util.List;
import org.affectstream.core.recording.Annotation;

/**
 * One instant of all channels, from a format that stamps or counts each.
 *
 * @param values shape [channels], as stored
 * @param time in seconds on the file's own clock; NaN if there is none
 * @param counter the device's packet counter; NaN if there is none
 * @param position the line or the sample's number, for messages
 * @param markers those that the file notes here, with their samples counted from this one
 */
@SuppressWarnings("ArrayRecordComponent") // Passed on once and never compared.
public record StampedSample(
    double[] values, double time, double counter, long position, List<Annotation> markers) {}
