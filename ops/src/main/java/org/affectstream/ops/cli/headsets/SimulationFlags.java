package org.affectstream.ops.cli.headsets;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.signal.Site;
import org.affectstream.producer.simulate.SimulatedHeadset;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.affectstream.producer.simulate.Staging;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code produce simulate}. */
final class SimulationFlags {
  static final List<String> NAMES = List.of("--headsets", "--seed", "--loosen");

  private static final String SECONDS = "(\\d{1,9}(?:\\.\\d+)?)";
  private static final Pattern LOOSENING =
      Pattern.compile("(?:(.+):)?(\\w+)(?:@" + SECONDS + "(?:-" + SECONDS + ")?)?");

  @Option(
      names = "--headsets",
      paramLabel = "N",
      description = "How many headsets to simulate (default: 1).")
  private int count = 1;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same simulated signal (default: 1).")
  private long seed = 1;

  @Option(
      names = "--loosen",
      paramLabel = "[ID:]SITE[@FROM[-TO]]",
      description = "Take a simulated electrode off, such as Fp1@40-50 (in seconds).")
  private List<String> loosenings = new ArrayList<>();

  /**
   * A given id is numbered if there are several headsets.
   *
   * @param together whether all have the same moods at the same time, as an audience would
   */
  List<SimulatedHeadset> headsets(
      @Nullable String headset, @Nullable String participant, boolean together) {
    Staging staging = together ? Staging.PLAIN.together() : Staging.PLAIN;
    List<String> ids = headset == null ? SimulatedPeople.ids("sim", count) : numbered(headset);
    List<String> people = participant == null ? ids : numbered(participant);
    List<SimulatedHeadset> headsets =
        IntStream.range(0, count)
            .mapToObj(i -> new SimulatedHeadset(ids.get(i), people.get(i), seed, staging))
            .toList();
    loosenings.forEach(text -> loosen(text, headsets));
    return headsets;
  }

  private List<String> numbered(String id) {
    return count == 1 ? List.of(id) : SimulatedPeople.ids(id, count);
  }

  private static void loosen(String text, List<SimulatedHeadset> headsets) {
    Matcher parts = LOOSENING.matcher(text);
    if (!parts.matches()) {
      throw new InputException(
          "--loosen " + text + ": must be like Fp1, Fp1@40, Fp1@40-50 or sim-2:Fp1@40");
    }
    double from = parts.group(3) == null ? 0 : Double.parseDouble(parts.group(3));
    double to =
        parts.group(4) == null ? Double.POSITIVE_INFINITY : Double.parseDouble(parts.group(4));
    if (to <= from) {
      throw new InputException("--loosen " + text + ": must end after it starts");
    }
    List<SimulatedHeadset> named =
        headsets.stream()
            .filter(headset -> parts.group(1) == null || parts.group(1).equals(headset.headset()))
            .toList();
    if (named.isEmpty()) {
      throw new InputException(
          "--loosen "
              + text
              + ": there is no such headset; the first is "
              + headsets.get(0).headset());
    }
    named.forEach(headset -> headset.loosen(Site.of(parts.group(2)), from, to));
  }
}
