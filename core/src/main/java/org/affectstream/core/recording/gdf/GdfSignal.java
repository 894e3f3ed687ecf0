package org.affectstream.core.recording.gdf;

import org.affectstream.core.recording.reading.EegSignal;
import org.affectstream.core.recording.reading.NumberType;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.signal.Channel;

/**
 * One signal's fields in a GDF header.
 *
 * @param other whether its unit is one, but not of voltage
 * @param samples in each record
 * @param offset of its first byte in a record
 */
record GdfSignal(
    String label,
    String unit,
    boolean other,
    double physicalMinimum,
    double physicalMaximum,
    double digitalMinimum,
    double digitalMaximum,
    NumberType type,
    int samples,
    int offset) {
  Channel channel(EegSignal eeg, ReadContext context) {
    double scale =
        (physicalMaximum - physicalMinimum)
            / (digitalMaximum - digitalMinimum)
            * eeg.unit().microvolts();
    double zero = physicalMinimum * eeg.unit().microvolts() - digitalMinimum * scale;
    Channel checked = type.channel(eeg, scale, zero, context);
    // Writers of floats give any range that yields the right scale, so only integers clip at it.
    return type.isCount() && digitalMinimum < digitalMaximum
        ? new Channel(eeg.label(), eeg.site(), scale, zero, digitalMinimum, digitalMaximum)
        : checked;
  }
}
