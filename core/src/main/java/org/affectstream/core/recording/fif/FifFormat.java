package org.affectstream.core.recording.fif;

import java.io.IOException;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.RecordingFormat;

/** Raw FIF, gzipped or not. */
public final class FifFormat implements RecordingFormat {
  @Override
  public boolean recognises(String head) {
    // The first tag is the file's id.
    return head.startsWith("\0\0\0d\0\0\0\u001F");
  }

  @Override
  public Recording open(ReadContext context) throws IOException {
    return new FifRecording(context, FifHeader.read(context.file(), context));
  }
}
