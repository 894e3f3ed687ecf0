package org.affectstream.core.base;

/**
 * The most that the product accepts. Each is set well above real use; past one, input is refused.
 */
public final class Limits {
  public static final int CHANNELS = 512;
  public static final double RATE_HZ = 32_000;

  /** Samples times channels in one chunk on the samples topic. */
  public static final int CHUNK_VALUES = 80_000;

  /** Channels times rate in one streamed session; it bounds the state that a session can hold. */
  public static final int STREAMED_VALUES_PER_SECOND = 600_000;

  /** Characters in a headset, session or participant id, or in a channel's label. */
  public static final int ID_LENGTH = 200;

  public static final double WINDOW_SECONDS = 10;
  public static final int MODEL_BYTES = 128 << 20;

  private Limits() {}

  /** Returns the id if it is fit for a key, a log line and a folder name. */
  public static String checkId(String what, String id) {
    if (id.isBlank() || id.length() > ID_LENGTH) {
      throw new InputException(
          "the "
              + what
              + " must have 1 to "
              + ID_LENGTH
              + " characters, got "
              + id.strip().length());
    }
    for (int i = 0; i < id.length(); i++) {
      if (Character.isISOControl(id.charAt(i))) {
        throw new InputException("the " + what + " has a control character at position " + (i + 1));
      }
    }
    return id;
  }
}
