package org.affectstream.core.recording.egi;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.regex.Pattern;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.RecordingFormat;
import org.affectstream.core.recording.text.InputFiles;

/** EGI's simple binary files, continuous or in segments. */
public final class EgiFormat implements RecordingFormat {
  /** The version, any year, and then a month and a day. */
  private static final Pattern START =
      Pattern.compile("(?s)\\x00{3}[\\x02-\\x07]..\\x00[\\x00-\\x0C]\\x00[\\x00-\\x1F]");

  @Override
  public boolean recognises(String head) {
    return START.matcher(head).lookingAt();
  }

  @Override
  public Recording open(ReadContext context) throws IOException {
    FileChannel file = InputFiles.openUnpacked(context.file());
    try {
      return new EgiRecording(context, file, EgiHeader.read(file, context));
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }
}
