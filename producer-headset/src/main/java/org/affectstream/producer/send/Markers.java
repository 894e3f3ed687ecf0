package org.affectstream.producer.send;

/** What writers and readers of markers agree on. */
public final class Markers {
  /** In place of a headset's id. */
  public static final String ALL_HEADSETS = "*";

  private Markers() {}

  public static boolean concerns(String addressee, String headset) {
    return addressee.equals(ALL_HEADSETS) || addressee.equals(headset);
  }
}
