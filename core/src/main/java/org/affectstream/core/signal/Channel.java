package org.affectstream.core.signal;

import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.jspecify.annotations.Nullable;

/**
 * One electrode's signal as its source stores it: microvolts = stored * scale + offset.
 *
 * @param label as the source spells it
 * @param site null when the label names none
 * @param scale microvolts per stored unit; negative for an inverted signal
 * @param offset microvolts
 * @param minimum the stored value at which the amplifier clips; negative infinity when unknown
 * @param maximum likewise at the top; positive infinity when unknown
 */
public record Channel(
    String label,
    @Nullable Site site,
    double scale,
    double offset,
    double minimum,
    double maximum) {
  public Channel {
    if (label.length() > Limits.ID_LENGTH) {
      throw new InputException(
          "a channel's label has "
              + label.length()
              + " characters; the limit is "
              + Limits.ID_LENGTH);
    }
    if (!Double.isFinite(scale) || scale == 0 || !Double.isFinite(offset)) {
      throw new InputException(
          "channel '"
              + label
              + "': needs a finite scale other than 0 and a finite offset, got "
              + scale
              + " and "
              + offset);
    }
    if (!(minimum < maximum)) {
      throw new InputException(
          "channel '"
              + label
              + "': its minimum "
              + minimum
              + " is not below its maximum "
              + maximum);
    }
  }

  /** A channel with no offset and no known limits. */
  public static Channel unlimited(String label, @Nullable Site site, double scale) {
    return new Channel(label, site, scale, 0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** The site's name, or the label when there is no site. */
  public String name() {
    return site == null ? label : site.name();
  }

  public double microvolts(double stored) {
    return stored * scale + offset;
  }
}
