package org.affectstream.features;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.affectstream.core.model.Model;
import org.affectstream.core.session.SessionResults;
import org.affectstream.core.session.WindowFeatures;
import org.affectstream.core.session.WindowStamp;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.runtime.events.WindowEvents;
import org.affectstream.runtime.streams.Outputs;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.FeaturesEvent;

/**
 * One chunk's results, held until all are computed. So a chunk gives its results or a dead letter,
 * and a failure to send is never taken for the chunk's fault.
 */
final class PendingResults implements SessionResults {
  private final List<Consumer<Outputs>> sends = new ArrayList<>();

  @Override
  public void bands(WindowStamp stamp, BandEnergies energies) {
    BandsEvent event = WindowEvents.bands(stamp, energies);
    sends.add(outputs -> outputs.send(Topic.BANDS, event.getHeadset(), event));
  }

  @Override
  public void features(WindowStamp stamp, Model model, WindowFeatures features) {
    FeaturesEvent event = WindowEvents.features(stamp, model, features);
    sends.add(outputs -> outputs.send(Topic.FEATURES, event.getHeadset(), event));
  }

  boolean isEmpty() {
    return sends.isEmpty();
  }

  void sendTo(Outputs outputs) {
    sends.forEach(send -> send.accept(outputs));
    clear();
  }

  void clear() {
    sends.clear();
  }
}
