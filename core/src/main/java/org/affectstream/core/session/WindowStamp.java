package org.affectstream.core.session;

/**
 * Which window a result belongs to.
 *
 * @param length in samples
 * @param time of its first sample, in microseconds since 1970
 */
public record WindowStamp(SessionInfo session, long firstSample, int length, long time) {}
