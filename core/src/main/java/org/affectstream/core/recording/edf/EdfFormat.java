package org.affectstream.core.recording.edf;

import java.io.IOException;
import java.nio.channels.FileChannel;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.RecordingFormat;
import org.affectstream.core.recording.text.InputFiles;

/** EDF, EDF+, BDF and BDF+. */
public final class EdfFormat implements RecordingFormat {
  @Override
  public boolean recognises(String head) {
    // A table that is aligned with spaces can start like EDF, but soon has a line end.
    return head.startsWith("\u00FFBIOSEMI")
        || ((head.startsWith("0       ") || head.startsWith("0\0\0\0\0\0\0\0"))
            && (head.lines().findFirst().orElse("").length()
                >= Math.min(head.length(), EdfHeader.PART_BYTES)));
  }

  @Override
  public Recording open(ReadContext context) throws IOException {
    FileChannel file = InputFiles.openUnpacked(context.file());
    try {
      return new EdfRecording(context, file, EdfHeader.read(file, context));
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }
}
