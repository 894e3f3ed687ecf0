package org.affectstream.core.recipe;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.SitePair;
import org.affectstream.core.signal.Window;

/** The order in which asymmetry recipes take sites: the left ones, then their mirrors. */
final class Hemispheres {
  private Hemispheres() {}

  /** All complete pairs on the scalp; ear lobes and mastoids are not on it. */
  static List<Site> anyPairs(List<Site> available, String recipe) {
    return pairs(
        available,
        left -> !left.region().equals("A") && !left.region().equals("M"),
        recipe,
        "a left site and its mirror, such as Fp1 and Fp2");
  }

  /** The complete pairs among those of the wanted left sites. */
  static List<Site> pairsOf(List<Site> wanted, List<Site> available, String recipe) {
    String names =
        wanted.stream()
            .map(left -> new SitePair(left, left.mirror()).toString())
            .collect(Collectors.joining(", "));
    return pairs(available, wanted::contains, recipe, "one of the pairs " + names);
  }

  private static List<Site> pairs(
      List<Site> available, Predicate<Site> wanted, String recipe, String needs) {
    List<Site> lefts =
        SitePair.among(available).stream().map(SitePair::left).filter(wanted).toList();
    if (lefts.isEmpty()) {
      throw Settings.lacking(recipe, needs, available);
    }
    return Stream.concat(lefts.stream(), lefts.stream().map(Site::mirror)).toList();
  }

  static Window left(Window window) {
    return window.select(IntStream.range(0, window.channelCount() / 2).toArray());
  }

  static Window right(Window window) {
    int count = window.channelCount();
    return window.select(IntStream.range(count / 2, count).toArray());
  }
}
