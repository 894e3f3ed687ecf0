package org.affectstream.core.recording.reading;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.affectstream.core.base.Limits;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.signal.Site;
import org.jspecify.annotations.Nullable;

/**
 * Decides, in the same way for every format, which signals are the EEG, where, and in what unit.
 */
public final class ChannelChoice {
  /** The most signals of any kind in one file. */
  public static final int SIGNALS = 4096;

  private static final Pattern NUMBERS = Pattern.compile("(\\d{1,4})(?:-(\\d{1,4}))?");

  private final ReadContext context;
  private final List<Signal> signals;
  private final IdentityHashMap<Signal, Site> sites = new IdentityHashMap<>();

  private ChannelChoice(ReadContext context, List<Signal> signals) {
    this.context = context;
    this.signals = signals;
    List<Optional<Site>> found = SiteLabels.sitesOf(signals.stream().map(Signal::label).toList());
    for (int i = 0; i < signals.size(); i++) {
      Signal signal = signals.get(i);
      found.get(i).ifPresent(site -> sites.put(signal, site));
    }
  }

  /**
   * The EEG among the signals: one or more, all at one rate.
   *
   * @param usualUnit what the format prescribes where a signal gives no unit; null if nothing
   */
  public static List<EegSignal> of(
      ReadContext context, List<Signal> inFile, @Nullable Unit usualUnit) {
    if (inFile.size() > SIGNALS) {
      throw context.refusal("has " + inFile.size() + " signals; the limit is " + SIGNALS);
    }
    List<Signal> signals = context.description().appliedTo(inFile, usualUnit == null, context);
    for (Signal signal : signals) {
      if (signal.label().length() > Limits.ID_LENGTH) {
        throw context.refusal(
            "the label "
                + InputFiles.quote(signal.label())
                + " is longer than the limit of "
                + Limits.ID_LENGTH
                + " characters");
      }
    }
    ChannelChoice choice = new ChannelChoice(context, signals);
    List<Signal> chosen =
        choice.placed(context.options().channels().isEmpty() ? choice.found() : choice.named());
    if (chosen.size() > Limits.CHANNELS) {
      throw context.refusal(
          "has "
              + chosen.size()
              + " channels; the limit is "
              + Limits.CHANNELS
              + ": choose some with --channels");
    }
    choice.warnOfDoubles(chosen);
    choice.warnOfUnits(chosen, usualUnit);
    Unit fallback =
        Objects.requireNonNullElse(
            context.options().unit(), Objects.requireNonNullElse(usualUnit, Unit.MICROVOLT));
    List<EegSignal> eeg =
        chosen.stream()
            .map(
                signal ->
                    new EegSignal(
                        signal.index(),
                        signal.label(),
                        choice.sites.get(signal),
                        Unit.find(signal.unit()).orElse(fallback)))
            .toList();
    context.warnOfBad(eeg, context.description().badLabels());
    return eeg;
  }

  private List<Signal> found() {
    List<Signal> candidates =
        signals.stream()
            .filter(signal -> !signal.other() && !SiteLabels.isOtherSignal(signal.label()))
            .toList();
    int named = context.options().montage().size();
    if (named > 0
        && named != candidates.size()
        && named == signals.size()
        && signals.stream().allMatch(signal -> signal.rate() == signals.get(0).rate())) {
      return signals; // The montage has a site or a dash for every signal, EEG or not.
    }
    if (candidates.isEmpty()) {
      throw context.refusal(
          "has no EEG channel"
              + (signals.isEmpty()
                  ? ""
                  : " among "
                      + labels(signals)
                      + (context.description().channels().isEmpty()
                          ? ""
                          : ", by their labels and the types in its channels.tsv")
                      + "; choose some with --channels"));
    }
    if (candidates.size() == named) {
      return atOneRate(candidates);
    }
    List<Signal> kept =
        candidates.stream()
            .filter(signal -> sites.containsKey(signal) || SiteLabels.isElectrode(signal.label()))
            .toList();
    if (kept.isEmpty()) {
      kept = candidates.stream().filter(signal -> Unit.find(signal.unit()).isPresent()).toList();
    }
    return atOneRate(kept.isEmpty() ? candidates : keep(candidates, kept, "not taken for EEG"));
  }

  /** Those at the commonest rate; of equally common rates, the first. */
  private List<Signal> atOneRate(List<Signal> candidates) {
    Map<Double, List<Signal>> byRate =
        candidates.stream()
            .collect(Collectors.groupingBy(Signal::rate, LinkedHashMap::new, Collectors.toList()));
    List<Signal> most = Collections.max(byRate.values(), Comparator.comparingInt(List::size));
    return keep(
        candidates,
        most,
        "not at "
            + NumberText.plain(most.get(0).rate(), 4)
            + " Hz like "
            + InputFiles.quote(most.get(0).label()));
  }

  private List<Signal> keep(List<Signal> all, List<Signal> kept, String reason) {
    Set<Integer> keptIndexes = kept.stream().map(Signal::index).collect(Collectors.toSet());
    List<Signal> rest =
        all.stream().filter(signal -> !keptIndexes.contains(signal.index())).toList();
    if (!rest.isEmpty()) {
      context.warn(
          "left out, as " + reason + ": " + labels(rest) + "; --channels chooses otherwise");
    }
    return kept;
  }

  private List<Signal> named() {
    List<Signal> chosen =
        context.options().channels().stream()
            .flatMap(name -> named(name).stream())
            .distinct()
            .toList();
    for (Signal signal : chosen) {
      if (signal.rate() != chosen.get(0).rate()) {
        throw context.refusal(
            "--channels must choose signals of one rate, but "
                + labels(List.of(chosen.get(0), signal))
                + " are at "
                + NumberText.plain(chosen.get(0).rate(), 4)
                + " and "
                + NumberText.plain(signal.rate(), 4)
                + " Hz");
      }
    }
    return chosen;
  }

  private List<Signal> named(String name) {
    Optional<Site> site = Site.find(name);
    Optional<Signal> match =
        signals.stream()
            .filter(signal -> signal.label().equalsIgnoreCase(name))
            .findFirst()
            .or(
                () ->
                    signals.stream()
                        .filter(signal -> site.isPresent() && site.get().equals(sites.get(signal)))
                        .findFirst());
    if (match.isPresent()) {
      return List.of(match.get());
    }
    Matcher numbers = NUMBERS.matcher(name);
    if (numbers.matches()) {
      int first = Integer.parseInt(numbers.group(1));
      int last = numbers.group(2) == null ? first : Integer.parseInt(numbers.group(2));
      if (first >= 1 && first <= last && last <= signals.size()) {
        return signals.subList(first - 1, last);
      }
    }
    throw context.refusal(
        "has no channel "
            + InputFiles.quote(name)
            + "; its "
            + signals.size()
            + " signals are "
            + labels(signals));
  }

  /** Gives the channels the montage's sites, if there is one, and drops those that it skips. */
  private List<Signal> placed(List<Signal> chosen) {
    List<String> montage = context.options().montage();
    if (montage.isEmpty()) {
      return chosen;
    }
    if (montage.size() != chosen.size()) {
      throw context.refusal(
          "--montage names "
              + montage.size()
              + " sites, but there are "
              + chosen.size()
              + " channels ("
              + labels(chosen)
              + "); give a site or - for each, or choose channels with --channels");
    }
    List<Signal> kept = new ArrayList<>();
    for (int i = 0; i < montage.size(); i++) {
      if (!montage.get(i).equals(ReadOptions.SKIP)) {
        sites.put(chosen.get(i), Site.of(montage.get(i)));
        kept.add(chosen.get(i));
      }
    }
    if (kept.isEmpty()) {
      throw context.refusal("--montage leaves out every channel");
    }
    return kept;
  }

  private void warnOfDoubles(List<Signal> chosen) {
    Map<Site, Signal> first = new HashMap<>();
    for (Signal signal : chosen) {
      Site site = sites.get(signal);
      Signal earlier = site == null ? null : first.putIfAbsent(site, signal);
      if (earlier != null) {
        context.warn(
            "sites named twice",
            "channel " + (signals.indexOf(signal) + 1),
            site
                + " is named twice ("
                + labels(List.of(earlier, signal))
                + "); models and asymmetry use the first, unless --montage or --channels says otherwise");
      }
    }
  }

  private void warnOfUnits(List<Signal> chosen, @Nullable Unit usualUnit) {
    Unit given = context.options().unit();
    List<Signal> unknown =
        chosen.stream()
            .filter(
                signal ->
                    Unit.find(signal.unit()).isEmpty()
                        && (usualUnit == null || !signal.unit().isBlank()))
            .toList();
    if (given == null && !unknown.isEmpty()) {
      context.warn(
          "no unit of voltage is given for "
              + labels(unknown)
              + ": read as microvolts; --unit says otherwise");
    }
    if (given != null
        && chosen.stream()
            .allMatch(
                signal -> Unit.find(signal.unit()).filter(stated -> stated != given).isPresent())) {
      context.warn(
          "the file states its unit ("
              + chosen.get(0).unit()
              + "), so the unit given ("
              + given
              + ") is not used");
    }
  }

  private static String labels(List<Signal> some) {
    return InputFiles.quote(some.stream().map(Signal::label).toList());
  }
}
