package org.affectstream.ops.forward;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One result, in a form that any destination can send.
 *
 * @param path names its stream, such as h1, valence and the model's name
 * @param type what kind of stream that is, such as Valence
 * @param time when the first sample behind it was taken
 * @param values empty if there is no result, and the channels are not known either
 * @param words what changes from result to result and is no number, such as the status
 * @param notes what stays the same, such as whether the signal is simulated
 */
public record Reading(
    List<String> path,
    String type,
    Instant time,
    List<Value> values,
    Map<String, String> words,
    Map<String, String> notes) {
  /**
   * One channel of a reading.
   *
   * @param name such as alpha and Fp1
   * @param number NaN if there is no result
   */
  public record Value(List<String> name, String unit, double number) {
    static Value of(String name, String unit, @Nullable Double number) {
      return new Value(List.of(name), unit, number == null ? Double.NaN : number);
    }
  }

  public Reading {
    words = new TreeMap<>(words);
    notes = new TreeMap<>(notes);
  }
}
