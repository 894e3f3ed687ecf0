package org.affectstream.analysis.review;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.affectstream.analysis.windows.BandWindow;
import org.affectstream.core.audience.RestingBands;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.core.signal.Quality;
import org.jspecify.annotations.Nullable;

/**
 * Quality and band power over a range. Each list has an entry for each of the seconds.
 *
 * @param step seconds from one entry to the next where nothing is missing
 * @param usable the share of windows that were usable on every channel, and not drowned in noise
 * @param power by band: the mean over usable channels, in dB above 1 µV²
 * @param grades for each channel shown, a letter an entry: g for good, n for hum, blink or muscle,
 *     and x if any window was unusable
 * @param amplitude for each channel shown, the root mean square from 0.5 to 48.5 Hz in µV; empty
 *     when the view has the signal itself
 */
public record BandCurves(
    List<Double> seconds,
    double step,
    List<@Nullable Double> usable,
    Map<String, List<@Nullable Double>> power,
    List<String> grades,
    List<List<@Nullable Double>> amplitude) {

  static BandCurves of(
      List<BandWindow> windows, Range range, int firstChannel, int channels, boolean amplitudes) {
    Bins<BandWindow> bins = Bins.of(windows, w -> (w.firstSample() + w.endSample()) / 2, range);
    Map<String, List<@Nullable Double>> power = new LinkedHashMap<>();
    for (int b = 0; b < Band.CLASSIC.size(); b++) {
      int band = b;
      power.put(Band.CLASSIC.get(b).name(), bins.means(w -> decibels(w.energies(), band)));
    }
    List<String> grades = new ArrayList<>();
    List<List<@Nullable Double>> amplitude = new ArrayList<>();
    IntStream.range(firstChannel, firstChannel + channels)
        .forEach(
            c -> {
              StringBuilder letters = new StringBuilder();
              bins.groups().forEach(group -> letters.append(grade(group, c)));
              grades.add(letters.toString());
              if (amplitudes) {
                amplitude.add(bins.means(w -> amplitude(w.energies(), c)));
              }
            });
    return new BandCurves(
        bins.seconds(),
        bins.step(),
        bins.means(w -> RestingBands.isSound(w.energies().quality()) ? 1 : 0),
        power,
        grades,
        amplitude);
  }

  private static double decibels(BandEnergies energies, int band) {
    double sum = 0;
    int count = 0;
    for (int c = 0; c < energies.quality().size(); c++) {
      if (energies.quality().get(c).usable()) {
        sum += energies.power()[band][c];
        count++;
      }
    }
    return 10 * Math.log10(sum / count);
  }

  private static double amplitude(BandEnergies energies, int channel) {
    return Math.sqrt(Arrays.stream(energies.power()).mapToDouble(band -> band[channel]).sum());
  }

  /** One blink in a long stretch does not colour it, but one lost window does. */
  private static char grade(List<BandWindow> group, int channel) {
    List<Quality> words = group.stream().map(w -> w.energies().quality().get(channel)).toList();
    if (!words.stream().allMatch(Quality::usable)) {
      return 'x';
    }
    return 2 * words.stream().filter(Quality.GOOD::equals).count() >= words.size() ? 'g' : 'n';
  }
}
