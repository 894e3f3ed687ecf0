package org.affectstream.core.recording.edf;

import java.util.Set;
import org.affectstream.core.recording.reading.EegSignal;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.signal.Channel;

/**
 * One signal's fields in an EDF or BDF header. A number that cannot be read is NaN.
 *
 * @param samples in each record
 * @param offset of its first byte in a record
 */
record EdfSignal(
    String label,
    String transducer,
    String unit,
    double physicalMinimum,
    double physicalMaximum,
    double digitalMinimum,
    double digitalMaximum,
    int samples,
    int offset) {

  boolean holdsAnnotations() {
    return label.equalsIgnoreCase("EDF Annotations") || label.equalsIgnoreCase("BDF Annotations");
  }

  boolean holdsTriggers() {
    return Set.of("status", "trigger", "triggers", "sti014", "markervalueint")
        .contains(Row.key(label));
  }

  /** Whether its upper bits are those of a BioSemi amplifier. */
  boolean isBioSemiStatus() {
    return transducer.equalsIgnoreCase("Triggers and Status");
  }

  /** Physical units for each digital step. */
  double gain() {
    return (physicalMaximum - physicalMinimum) / (digitalMaximum - digitalMinimum);
  }

  Channel channel(EegSignal eeg, ReadContext context) {
    double scale = gain() * eeg.unit().microvolts();
    double zero = physicalMinimum * eeg.unit().microvolts() - digitalMinimum * scale;
    if (!Double.isFinite(scale) || scale == 0 || !Double.isFinite(zero)) {
      throw context.refusal(
          "signal " + InputFiles.quote(label),
          "its physical range ("
              + NumberText.plain(physicalMinimum)
              + " to "
              + NumberText.plain(physicalMaximum)
              + ") and digital range ("
              + NumberText.plain(digitalMinimum)
              + " to "
              + NumberText.plain(digitalMaximum)
              + ") give no scale; leave it out with --channels");
    }
    return new Channel(
        eeg.label(),
        eeg.site(),
        scale,
        zero,
        Math.min(digitalMinimum, digitalMaximum),
        Math.max(digitalMinimum, digitalMaximum));
  }
}
