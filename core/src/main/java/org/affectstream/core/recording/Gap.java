package org.affectstream.core.recording;

/**
 * Samples that a recording lacks.
 *
 * @param sample the first that is missing
 * @param length how many are
 */
public record Gap(long sample, long length) {
  /** The index of the first sample after it. */
  public long end() {
    return sample + length;
  }
}
