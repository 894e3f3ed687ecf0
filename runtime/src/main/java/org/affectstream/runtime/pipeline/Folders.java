package org.affectstream.runtime.pipeline;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;

/** Removes folders that nothing has open any more. */
public final class Folders {
  private Folders() {}

  /** With all that is in it. Links are removed, not followed. A missing folder is no error. */
  public static void delete(Path folder) {
    try {
      Utils.delete(folder.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(folder + ": cannot be deleted: " + e.getMessage(), e);
    }
  }
}
