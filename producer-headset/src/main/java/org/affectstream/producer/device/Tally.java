package org.affectstream.producer.device;

/**
 * What became of one device's signal.
 *
 * @param samples received whole
 * @param lost samples missing between those, for any reason
 * @param damaged frames that arrived, but had to be dropped
 */
public record Tally(String headset, long samples, long lost, long damaged) {
  @Override
  public String toString() {
    return headset + ": " + samples + " samples, " + lost + " lost, " + damaged + " damaged frames";
  }
}
