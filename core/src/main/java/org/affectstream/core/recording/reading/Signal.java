package org.affectstream.core.recording.reading;

/**
 * One of a file's signals, before it is known whether it is EEG.
 *
 * @param index where the format finds it: a signal's number or a column, from 0
 * @param unit as the file spells it; empty if it gives none
 * @param rate in Hz, for formats whose signals can differ in it; otherwise 0
 * @param other whether the format itself says that this is not EEG
 */
public record Signal(int index, String label, String unit, double rate, boolean other) {
  public Signal(int index, String label, String unit) {
    this(index, label, unit, 0, false);
  }
}
