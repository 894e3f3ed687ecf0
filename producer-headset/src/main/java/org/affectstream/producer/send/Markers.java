package org.affectstream.producer.send;

import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;

/** What writers and readers of markers agree on. */
public final class Markers {
  /** In place of a headset's id. */
  public static final String ALL_HEADSETS = "*";

  private Markers() {}

  /** Returns the id if a headset may have it. */
  public static String checkHeadset(String id) {
    if (id.equals(ALL_HEADSETS)) {
      throw new InputException("a headset cannot be called *, which stands for all headsets");
    }
    return Limits.checkId("headset id", id);
  }

  public static boolean concerns(String addressee, String headset) {
    return addressee.equals(ALL_HEADSETS) || addressee.equals(headset);
  }
}
