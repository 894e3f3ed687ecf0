package org.affectstream.core.recording;

import org.affectstream.core.base.Feedback;

/**
 * Where a recording can be had, as often as needed: a file, a part of one, an archived session or
 * the simulator. Two sources of the same recording are equal.
 */
public interface RecordingSource {
  /** For messages: the file's path or the session's id. */
  String name();

  Recording open(Feedback feedback);
}
