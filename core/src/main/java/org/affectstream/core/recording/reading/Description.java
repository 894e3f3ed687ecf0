package org.affectstream.core.recording.reading;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.recording.text.Row;
import org.jspecify.annotations.Nullable;

/**
 * What files beside a recording say of it.
 *
 * @param mains the power line's frequency in Hz; null if they do not state it
 * @param channels in the order listed; empty if there is no such list
 */
public record Description(@Nullable Double mains, List<Listed> channels) {
  public static final Description NONE = new Description(null, List.of());

  /**
   * One signal of the list.
   *
   * @param unit as it is spelled there
   * @param other whether it is said not to be EEG
   * @param bad whether it is said to be faulty
   */
  public record Listed(String label, String unit, boolean other, boolean bad) {}

  public Description {
    channels = List.copyOf(channels);
  }

  /**
   * The signals with what the list adds to them.
   *
   * @param needUnits false for a format that prescribes its unit, whatever a list says
   */
  List<Signal> appliedTo(List<Signal> signals, boolean needUnits, ReadContext context) {
    Map<String, Listed> byLabel = new HashMap<>();
    channels.forEach(listed -> byLabel.putIfAbsent(Row.key(listed.label()), listed));
    boolean unmatched =
        !channels.isEmpty()
            && signals.stream()
                .noneMatch(
                    signal -> !signal.other() && byLabel.containsKey(Row.key(signal.label())));
    boolean inOrder =
        unmatched
            && channels.size() == signals.size()
            && SiteLabels.sitesOf(signals.stream().map(Signal::label).toList()).stream()
                .allMatch(Optional::isEmpty);
    if (unmatched) {
      context.warn(
          "its channels.tsv names other channels than the file does, "
              + (inOrder ? "but as many: they take those names, in order" : "and is not used"));
    }
    List<Signal> described = new ArrayList<>();
    for (Signal signal : signals) {
      Listed listed =
          inOrder ? channels.get(described.size()) : byLabel.get(Row.key(signal.label()));
      described.add(
          listed == null
              ? signal
              : new Signal(
                  signal.index(),
                  inOrder ? listed.label() : signal.label(),
                  needUnits && Unit.find(signal.unit()).isEmpty() ? listed.unit() : signal.unit(),
                  signal.rate(),
                  signal.other() || listed.other()));
    }
    return described;
  }

  List<String> badLabels() {
    return channels.stream().filter(Listed::bad).map(Listed::label).toList();
  }
}
