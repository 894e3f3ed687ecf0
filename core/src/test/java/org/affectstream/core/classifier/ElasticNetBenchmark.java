package org.affectstream.core.classifier;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Times the 66-point elastic-net search on one inner fold of a simulated study of SEED-IV's size:
 * along the warm-started path, and with every setting fitted from cold. The optional argument is
 * the number of windows.
 */
final class ElasticNetBenchmark {
  private ElasticNetBenchmark() {}

  public static void main(String[] arguments) {
    int windows = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 23_000;
    Classifier logistic = new Logistic(1, 0.5, false);
    List<Classifier> grid = logistic.candidates(0);
    for (double effect : new double[] {0.02, 0.5}) {
      Examples raw = SyntheticExamples.clusters(windows / 34, 34, 135, 4, effect, 1);
      Examples examples = raw.map(Scaler.fit(raw)::apply);
      double warm = cpuSeconds(() -> logistic.fitEach(grid, examples, 0, System.err::println));
      // Every eleventh setting is one for each c.
      double cold =
          11
              * cpuSeconds(
                  () ->
                      IntStream.range(0, 6)
                          .forEach(
                              c -> grid.get(11 * c + 5).fit(examples, 0, System.err::println)));
      System.out.printf(
          Locale.ROOT,
          "simulated effect %.2f: path %.1f s of CPU; from cold about %.1f s (%.1f times)%n",
          effect,
          warm,
          cold,
          cold / warm);
    }
  }

  private static double cpuSeconds(Runnable work) {
    long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    work.run();
    return (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before) / 1e9;
  }
}
