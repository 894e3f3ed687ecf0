package org.affectstream.core.recording.export;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.affectstream.core.base.InputException;

/** A kind of file that a recording can be written as. */
public enum ExportFormat {
  BDF,
  EDF,
  CSV;

  /** The one that the file's extension names. */
  public static ExportFormat of(Path file) {
    String name = file.toString().toUpperCase(Locale.ROOT);
    return Arrays.stream(values())
        .filter(format -> name.endsWith("." + format))
        .findFirst()
        .orElseThrow(() -> new InputException(file + ": the name must end in .bdf, .edf or .csv"));
  }
}
