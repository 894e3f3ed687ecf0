package org.affectstream.core.recording.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.edf.EdfFormat;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.RecordingFormat;
import org.affectstream.core.recording.table.TableFormat;
import org.affectstream.core.recording.text.InputFiles;

/** A recording in a file, whose format is told by its content. */
record FileSource(Path file, ReadOptions options) implements RecordingSource {
  /** The first that recognises a file reads it, so text comes last. */
  private static final List<RecordingFormat> FORMATS = List.of(new EdfFormat(), new TableFormat());

  private static final int HEAD_BYTES = 1024;

  @Override
  public String name() {
    return file.toString();
  }

  @Override
  public Recording open(Feedback feedback) {
    InputFiles.checkReadable(file);
    try {
      String head = head();
      RecordingFormat format =
          FORMATS.stream().filter(known -> known.recognises(head)).findFirst().orElseThrow();
      return format.open(new ReadContext(file, options, feedback));
    } catch (IOException e) {
      throw InputFiles.unreadable(file, e);
    }
  }

  private String head() throws IOException {
    try (InputStream in = InputFiles.open(file)) {
      return new String(in.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1);
    }
  }
}
