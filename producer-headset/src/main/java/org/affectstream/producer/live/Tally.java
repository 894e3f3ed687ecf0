package org.affectstream.producer.live;

/**
 * What became of one headset's signal.
 *
 * @param samples received whole
 * @param lost samples missing between those, for any reason
 * @param damaged frames that arrived, but had to be dropped
 * @param trouble why it was not streaming at the end; empty if nothing was known to be wrong
 */
public record Tally(String headset, long samples, long lost, long damaged, String trouble) {
  @Override
  public String toString() {
    return headset + ": " + samples + " samples, " + lost + " lost, " + damaged + " damaged frames";
  }
}
