package org.affectstream.store.folder;

import java.util.Map;
import java.util.Objects;
import org.affectstream.store.parquet.Rows;

/**
 * What a file says of itself, as JSON in its footer.
 *
 * @param sessions each session's rows; the id is empty for a topic that is not ordered by session
 * @param offsets where the file leaves each partition, as in the {@link Ledger}
 * @param marks likewise; the first release wrote none
 */
public record Contents(
    int format,
    String topic,
    Map<String, Rows> sessions,
    Map<String, Long> offsets,
    Map<String, Ledger.Mark> marks) {
  static final String FOOTER_KEY = "affectstream";

  public Contents {
    Objects.requireNonNull(sessions);
    Objects.requireNonNull(offsets);
    marks = Objects.requireNonNullElse(marks, Map.of());
  }

  /** Moves the offsets and their marks on to where this file leaves them, if that is further. */
  public void advance(Map<String, Long> furthest, Map<String, Ledger.Mark> theirMarks) {
    offsets.forEach(
        (key, offset) -> {
          if (offset >= furthest.getOrDefault(key, 0L)) {
            furthest.put(key, offset);
            theirMarks.compute(key, (same, old) -> marks.get(key));
          }
        });
  }
}
