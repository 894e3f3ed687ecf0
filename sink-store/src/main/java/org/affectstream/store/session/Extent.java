package org.affectstream.store.session;

import java.util.List;

/**
 * How much of a session is archived.
 *
 * @param firstSample above 0 if its start is missing
 * @param samples those that are there, on each channel
 * @param repeated those that are there more than once; readers pass over the repeats
 * @param gaps how many jumps there are between the first sample and the last
 * @param startTime of the first sample, in microseconds since 1970
 * @param endTime likewise, just after the last
 * @param ended whether its last chunk is there
 */
public record Extent(
    long firstSample,
    long endSample,
    long samples,
    long repeated,
    int gaps,
    long startTime,
    long endTime,
    boolean ended) {
  /** Of stretches in the order of their first samples, at least one of which has any. */
  static Extent of(List<Stretch> all) {
    List<Stretch> filled =
        all.stream().filter(stretch -> stretch.endSample() > stretch.firstSample()).toList();
    Stretch first = filled.get(0);
    long end = first.firstSample();
    long endTime = first.endTime();
    long samples = 0;
    long repeated = 0;
    int gaps = 0;
    for (Stretch stretch : filled) {
      long fresh = Math.max(0, stretch.endSample() - Math.max(end, stretch.firstSample()));
      gaps += stretch.firstSample() > end ? 1 : 0;
      samples += fresh;
      repeated += stretch.endSample() - stretch.firstSample() - fresh;
      end = Math.max(end, stretch.endSample());
      endTime = Math.max(endTime, stretch.endTime());
    }
    return new Extent(
        first.firstSample(),
        end,
        samples,
        repeated,
        gaps,
        first.time(),
        endTime,
        all.stream().anyMatch(Stretch::last));
  }

  public boolean holds(long sample) {
    return sample >= firstSample && sample < endSample;
  }
}
