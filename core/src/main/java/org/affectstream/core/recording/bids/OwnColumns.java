package org.affectstream.core.recording.bids;

/** The columns that an export adds to BIDS's tables, so that an import can restore its study. */
public final class OwnColumns {
  /** In events.tsv: {@link #TRIAL}, or another word for what is not to be learnt from. */
  public static final String KIND = "affect_kind";

  public static final String TRIAL = "trial";

  /** In events.tsv: the stimulus's, from -1 to 1. */
  public static final String VALENCE = "valence";

  /** How the name of a column of ratings ends, there and in a study. */
  public static final String RATING = "_rating";

  /** In sessions.tsv: the ids as the archive has them. */
  public static final String SESSION = "affect_session";

  public static final String PARTICIPANT = "affect_participant";

  private OwnColumns() {}
}
