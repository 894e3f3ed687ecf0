package org.affectstream.core.recording.reading;

import java.nio.ByteOrder;

/**
 * Where the samples lie in a file that is one array of numbers. Each channel in turn has a run of
 * consecutive samples, and then the turns start again.
 *
 * @param start the first sample's byte
 * @param channels how many the file has, EEG or not
 * @param samples on each channel
 * @param run 1 when the file goes instant by instant, and all the samples when channel by channel
 */
public record SampleGrid(
    long start, NumberType type, ByteOrder order, int channels, long samples, long run) {
  long positionOf(int channel, long sample) {
    return start + ((sample / run * channels + channel) * run + sample % run) * type.bytes();
  }
}
