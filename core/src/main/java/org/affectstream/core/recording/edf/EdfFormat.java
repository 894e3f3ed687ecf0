package org.affectstream.core.recording.edf;

import java.io.IOException;
import java.nio.channels.FileChannel;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.RecordingFormat;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.NumberText;

/** EDF, EDF+, BDF and BDF+. */
public final class EdfFormat implements RecordingFormat {
  /** As a word of the header's recording field, marks the signal as made up. */
  public static final String SIMULATED = "simulated";

  /**
   * An annotation over samples that only fill a record, as MNE names it. They are read as a gap.
   */
  public static final String PADDING = "BAD_ACQ_SKIP";

  /** As a word of the header's recording field, says that there is such padding before the end. */
  public static final String PADDED = "padded";

  @Override
  public boolean recognises(String head) {
    // A table that is aligned with spaces can start like EDF, but soon has a line end.
    return head.startsWith("\u00FFBIOSEMI")
        || ((head.startsWith("0       ")
                || head.startsWith("0\0\0\0\0\0\0\0")
                || statesItsOwnLength(head))
            && (head.lines().findFirst().orElse("").length()
                >= Math.min(head.length(), EdfHeader.PART_BYTES)));
  }

  /** Some writers get the version wrong. A header whose length fits its signals is still one. */
  private static boolean statesItsOwnLength(String head) {
    return head.length() > EdfHeader.PART_BYTES
        && head.substring(184, 192).trim().matches("\\d+")
        && NumberText.parse(head.substring(184, 192).trim())
            == EdfHeader.PART_BYTES * (NumberText.parse(head.substring(252, 256).trim()) + 1);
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
