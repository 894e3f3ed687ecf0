package org.affectstream.store.folder;

import java.util.Map;
import java.util.Objects;
import org.affectstream.store.parquet.Rows;

/**
 * What a file says of itself, as JSON in its footer.
 *
 * @param sessions each session's rows; the id is empty for a topic that is not ordered by session
 * @param offsets where the file leaves each partition, as in the {@link Ledger}
 */
public record Contents(
    int format, String topic, Map<String, Rows> sessions, Map<String, Long> offsets) {
  static final String FOOTER_KEY = "affectstream";

  public Contents {
    Objects.requireNonNull(sessions);
    Objects.requireNonNull(offsets);
  }
}
