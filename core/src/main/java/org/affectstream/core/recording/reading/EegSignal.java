package org.affectstream.core.recording.reading;

import org.affectstream.core.recording.Unit;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Site;
import org.jspecify.annotations.Nullable;

/**
 * A signal that is read as EEG.
 *
 * @param index that of its {@link Signal}
 * @param site null when neither its label nor the montage names one
 */
public record EegSignal(int index, String label, @Nullable Site site, Unit unit) {
  /** As a channel whose stored values are so many of its unit, with no known limits. */
  public Channel channel(double resolution) {
    return Channel.unlimited(label, site, resolution * unit.microvolts());
  }
}
