package org.affectstream.core.evaluation;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.affectstream.core.model.Named;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;
import org.affectstream.core.study.Study;
import org.affectstream.core.testing.PlantedStudy;

/**
 * Times the wavelet method's whole nested search on a simulated study of SEED-IV's size: 15 people,
 * four classes, 27 pairs of sites, 37,440 windows. An argument gives another number of people.
 */
public final class SearchBenchmark {
  private static final String LEFT_SITES =
      "Fp1 AF3 F1 F3 F5 F7 FT7 T7 TP7 FC1 FC3 FC5 C1 C3 C5 CP1 CP3 CP5 P1 P3 P5 P7 PO3 PO5 PO7 O1 CB1";

  private SearchBenchmark() {}

  public static void main(String[] arguments) {
    List<Site> sites =
        Site.listOf(LEFT_SITES.split(" ")).stream()
            .flatMap(left -> Stream.of(left, left.mirror()))
            .toList();
    Study study =
        new PlantedStudy()
            .people(arguments.length > 0 ? Integer.parseInt(arguments[0]) : 15)
            .sites(sites)
            .rate(200)
            .classes("neutral", "sad", "fear", "happy")
            .trials(16, 156)
            .baselineSeconds(0)
            .plant("sad", Band.ALPHA, 2, "F3")
            .plant("fear", Band.BETA, 2, "T8")
            .plant("happy", Band.GAMMA, 2, "FT7")
            .build();
    // Without the recipe's selection, which would leave the search fewer than the 135 features.
    TrainingSettings settings =
        TrainingSettings.builder()
            .recipe(Named.recipe("wavelet-asymmetry"))
            .selections(List.of())
            .tune(true)
            .build();
    long start = System.nanoTime();
    Evaluation result = Fixtures.evaluate(study, settings, Split.BY_PARTICIPANT);
    System.out.printf(
        Locale.ROOT,
        "%d folds, %d simulated windows, balanced accuracy %.3f; %.0f s, %.0f s of CPU, %d cores%n",
        result.folds(),
        result.windows(),
        result.balancedAccuracy(),
        (System.nanoTime() - start) / 1e9,
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime() / 1e9,
        Runtime.getRuntime().availableProcessors());
  }
}
