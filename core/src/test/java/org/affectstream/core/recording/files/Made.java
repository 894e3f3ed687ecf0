package org.affectstream.core.recording.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A small random recording, for the tests' writers to put in each format.
 *
 * @param codes by their samples, which are never neighbours
 */
record Made(
    int rate, List<String> labels, int length, long seed, NavigableMap<Integer, Integer> codes) {
  /** Microvolts for each count. */
  static final double STEP = 0.25;

  static Made of(long seed, int length) {
    Random random = new Random(seed);
    NavigableMap<Integer, Integer> codes = new TreeMap<>();
    for (int sample = 2 + random.nextInt(5);
        sample < length - 2;
        sample += 3 + random.nextInt(length / 3)) {
      codes.put(sample, 1 + random.nextInt(9));
    }
    return new Made(
        List.of(128, 250, 500).get(random.nextInt(3)),
        List.of("Fp1", "F4", "Cz", "PO7", "O2").subList(0, 2 + random.nextInt(4)),
        length,
        seed,
        codes);
  }

  int channels() {
    return labels.size();
  }

  /** A slow wave with an offset and some noise, within 16 bits. */
  int count(int channel, int sample) {
    return (int) (3000 * Math.sin(sample / 40.0 + channel + seed))
        + 900 * channel
        + Math.floorMod(sample * 7919 + channel * 31, 41);
  }

  double[] microvolts(int channel) {
    return IntStream.range(0, length).mapToDouble(i -> STEP * count(channel, i)).toArray();
  }

  int codeAt(int sample) {
    return codes.getOrDefault(sample, 0);
  }

  /** Each as "sample text". */
  List<String> markers() {
    return codes.entrySet().stream().map(code -> code.getKey() + " " + code.getValue()).toList();
  }

  /** That the file was read as this recording; floats and their calibration have seven digits. */
  void assertIs(Loaded read, String as) {
    assertThat(read.layout().rate()).as(as).isEqualTo(rate);
    assertThat(read.names()).as(as).hasSize(channels());
    for (int c = 0; c < channels(); c++) {
      double[] expected = microvolts(c);
      double[] found = read.microvolts(c);
      assertThat(found).as(as).hasSize(length);
      assertThat(
              IntStream.range(0, length)
                  .mapToDouble(i -> Math.abs(found[i] - expected[i]))
                  .max()
                  .orElseThrow())
          .as(as)
          .isLessThan(1e-3);
    }
    assertThat(read.markers()).as(as).isEqualTo(markers());
    assertThat(read.summary().gaps()).as(as).isEmpty();
  }
}
