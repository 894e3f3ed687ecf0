package org.affectstream.analysis.table;

/** One column of a table. Any of its cells may be null. */
public record Column(String name, Kind kind) {
  /** What a column holds. */
  public enum Kind {
    /** Any object, as its {@code toString}. */
    TEXT,
    /** An {@code Integer} or a {@code Long}. */
    INTEGER,
    /** A {@code Double}; one that is not finite counts as missing. */
    NUMBER,
    BOOLEAN,
    /** An {@code Instant}. */
    TIME
  }

  public static Column text(String name) {
    return new Column(name, Kind.TEXT);
  }

  public static Column integer(String name) {
    return new Column(name, Kind.INTEGER);
  }

  public static Column number(String name) {
    return new Column(name, Kind.NUMBER);
  }

  public static Column flag(String name) {
    return new Column(name, Kind.BOOLEAN);
  }
}
