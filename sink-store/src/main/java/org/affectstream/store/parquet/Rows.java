package org.affectstream.store.parquet;

/** Consecutive rows of a file, counted from 0. */
public record Rows(long first, long count) {
  public Rows {
    if (first < 0 || count < 0) {
      throw new IllegalArgumentException(count + " rows from row " + first + " are impossible");
    }
  }

  public long end() {
    return first + count;
  }
}
