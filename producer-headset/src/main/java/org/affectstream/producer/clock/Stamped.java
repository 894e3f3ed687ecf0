package org.affectstream.producer.clock;

/**
 * One sample of a stream whose sender stamps its samples. Both times are microseconds on the clock
 * that the sender ought to stamp with.
 *
 * @param values shape [channels], as the sender gives them
 * @param stamp what the sender says, which may be any number
 * @param arrival when it came here
 */
public record Stamped(double[] values, double stamp, double arrival) {
  Stamped at(double newStamp) {
    return new Stamped(values, newStamp, arrival);
  }
}
