package org.affectstream.core.recording;

/**
 * A note or trigger in a recording.
 *
 * @param sample where it falls, on the same scale as the blocks' indexes
 * @param seconds how long it lasts; 0 for an instant
 */
public record Annotation(long sample, double seconds, String text) {}
