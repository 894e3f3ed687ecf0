package org.affectstream.runtime.session;

/**
 * What {@link SessionRule} says of a chunk.
 *
 * @param chunk the part to take; the whole chunk if none is taken
 * @param progress the session's, from now on
 * @param reason why it is refused; otherwise empty
 */
public record Verdict(Kind kind, Chunk chunk, Progress progress, String reason) {
  public enum Kind {
    /** Taken, as the start of a session. Whatever was held under its id no longer counts. */
    BEGINS,
    /** Taken, perhaps after a gap or without the samples that came before. */
    CONTINUES,
    /** Taken, though it lies before the newest samples: those had a stray index. */
    GOES_BACK,
    /** It brings nothing new, and is dropped without a trace. */
    REPEAT,
    /** It becomes a dead letter. */
    REFUSED
  }

  public boolean taken() {
    return kind != Kind.REPEAT && kind != Kind.REFUSED;
  }
}
