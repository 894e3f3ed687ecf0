package org.affectstream.producer.decode;

/**
 * One sample of every channel, as a device sent it.
 *
 * @param lostBefore samples that the bytes show to be missing between the frame before and this one
 * @param counts shape [channels], the converter's integers
 * @param leadOff bit c is set when channel c's electrode is off
 */
public record Frame(long lostBefore, int[] counts, long leadOff) {
  public Frame after(long lost) {
    return new Frame(lost, counts, leadOff);
  }
}
