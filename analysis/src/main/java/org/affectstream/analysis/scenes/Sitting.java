package org.affectstream.analysis.scenes;

import java.util.List;
import java.util.Set;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.signal.Layout;

/**
 * One session, reduced to its scenes.
 *
 * @param origin the session's sample at which the signal starts
 * @param viewings in the order of {@link Showing#of}
 * @param models the ids of those whose results were used
 * @param restsInScene whether its baseline, for want of a marked one, reaches into a scene
 */
record Sitting(
    String participant,
    RecordingSource signal,
    Layout layout,
    long origin,
    List<Viewing> viewings,
    Set<String> models,
    boolean restsInScene) {}
