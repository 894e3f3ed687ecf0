package org.affectstream.web.live;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One room, as the wall draws it. Times are seconds since 1970, on the signal's clock.
 *
 * @param headsets those that are sending
 * @param now the time that its signal has reached
 * @param latest null while no model gives results, or none are coming
 * @param curve the last five minutes
 * @param late how many windows were left out of those
 * @param scenes those that reach into them, in the order of their starts
 */
record RoomState(
    String room,
    boolean simulated,
    int headsets,
    long now,
    RoomState.@Nullable Latest latest,
    List<RoomState.Point> curve,
    long late,
    List<RoomState.Scene> scenes) {

  record Latest(
      String modelName,
      int people,
      int usable,
      Map<String, Double> shares,
      @Nullable String evidence) {}

  record Point(long time, @Nullable Double valence, @Nullable Double low, @Nullable Double high) {}

  /**
   * @param trial the id that ties its end to its start
   * @param to null while it runs
   */
  record Scene(String scene, @Nullable String trial, double from, @Nullable Double to) {}
}
