package org.affectstream.store.folder;

import java.lang.ref.SoftReference;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.jspecify.annotations.Nullable;

/**
 * The footers that one reader of the archive has parsed, for as long as memory allows. A file never
 * changes, and a reader opens it once for each of its sessions.
 */
public final class Footers {
  record Footer(ParquetMetadata parquet, Contents contents) {}

  private final Map<Path, SoftReference<Footer>> byFile = new ConcurrentHashMap<>();

  @Nullable Footer of(Path file) {
    SoftReference<Footer> kept = byFile.get(file);
    return kept == null ? null : kept.get();
  }

  void keep(Path file, Footer footer) {
    byFile.put(file, new SoftReference<>(footer));
  }
}
