package org.affectstream.core.recording.reading;

import java.io.IOException;
import org.affectstream.core.recording.Recording;

/** A kind of file that holds a recording. */
public interface RecordingFormat {
  /**
   * Whether a file is of this kind.
   *
   * @param head its first kilobyte, unpacked if gzipped, with one character for each byte
   */
  boolean recognises(String head);

  Recording open(ReadContext context) throws IOException;
}
