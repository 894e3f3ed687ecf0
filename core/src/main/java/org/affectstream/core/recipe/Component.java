package org.affectstream.core.recipe;

import java.util.List;
import org.affectstream.core.signal.Band;

/**
 * A learned mixture of sites, as it is shown to people.
 *
 * @param label the class that it is compared in
 * @param difference the logarithm of its power, or power ratio, in that class over that in the rest
 * @param filter shape [sites]
 * @param pattern shape [sites]
 */
record Component(
    String name, Band band, int label, double difference, double[] filter, double[] pattern) {
  Feature feature() {
    return new Feature(name, band, List.of(), List.of());
  }

  double strength() {
    return Math.abs(difference);
  }
}
