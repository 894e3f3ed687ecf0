package org.affectstream.core.recording;

import java.time.Instant;
import org.affectstream.core.signal.Layout;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a recording once it is open.
 *
 * @param format such as "EDF+C"
 * @param start when the first sample was taken; null when the source does not say
 * @param simulated whether the source says that it was made up
 */
public record RecordingInfo(
    String format, Layout layout, @Nullable Instant start, boolean simulated) {}
