package org.affectstream.store.upkeep;

import java.nio.file.Path;
import java.time.Duration;
import org.affectstream.store.folder.FolderLock;

/** Compacting and forgetting take files away, so they, and retraining, take turns. */
public final class Upkeep {
  private Upkeep() {}

  /**
   * @throws IllegalStateException if another such command is at work on the archive
   */
  public static FolderLock takeTurn(Path archive) {
    return FolderLock.take(archive, "upkeep", Duration.ZERO)
        .orElseThrow(
            () ->
                new IllegalStateException(
                    archive
                        + ": another retrain, promotion, compact or forget is at work on it; try again when that has finished"));
  }
}
