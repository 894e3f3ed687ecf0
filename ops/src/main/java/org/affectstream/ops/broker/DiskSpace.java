package org.affectstream.ops.broker;

import java.io.File;
import java.nio.file.Path;
import java.util.Locale;

/** The room on a broker's disk, in bytes. A broker that cannot write stops at once. */
public record DiskSpace(long free, long total) {
  private static final long GB = 1_000_000_000;
  private static final long FULL_BYTES = 200_000_000;

  static DiskSpace under(Path folder) {
    File file = folder.toFile();
    return new DiskSpace(file.getUsableSpace(), file.getTotalSpace());
  }

  /** Under 5 % is free, taken as at least 2 GB and at most 50 GB. A total of 0 means unknown. */
  public boolean low() {
    return total > 0 && free < Math.max(2 * GB, Math.min(total / 20, 50 * GB));
  }

  public boolean nearlyFull() {
    return total > 0 && free < FULL_BYTES;
  }

  public String freeText() {
    return free < GB
        ? free / 1_000_000 + " MB"
        : String.format(Locale.ROOT, "%.1f GB", 1.0 * free / GB);
  }
}
