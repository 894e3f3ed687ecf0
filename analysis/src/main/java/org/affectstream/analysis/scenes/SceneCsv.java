package org.affectstream.analysis.scenes;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.audience.Estimate;
import org.affectstream.core.audience.Findings;
import org.affectstream.core.audience.Measure;
import org.affectstream.core.audience.Scene;
import org.affectstream.core.base.Json;
import org.affectstream.core.recording.text.Cells;
import org.jspecify.annotations.Nullable;

/** The findings as a table with a row for each scene. No cell runs as a spreadsheet formula. */
public final class SceneCsv {
  private static final List<Measure> ALWAYS =
      List.of(Measure.VALENCE, Measure.ASYMMETRY, Measure.SYNCHRONY);

  private SceneCsv() {}

  public static String of(Findings findings) {
    List<Measure> measures =
        Stream.concat(ALWAYS.stream(), findings.measures().stream()).distinct().toList();
    List<String> header =
        new ArrayList<>(
            List.of("scene", "people", "coverage", "viewers", "seconds", "within", "simulated"));
    for (Measure measure : measures) {
      Stream.of("mean", "low", "high", "people")
          .forEach(part -> header.add(measure.key() + "." + part));
    }
    header.addAll(List.of("synchrony.p", "synchrony.correctedP", "leftOut"));
    StringBuilder table = new StringBuilder(Cells.row(header));
    findings
        .scenes()
        .forEach(scene -> table.append(Cells.row(cells(scene, measures, findings.simulated()))));
    return table.toString();
  }

  private static List<String> cells(Scene scene, List<Measure> measures, boolean simulated) {
    List<String> cells =
        new ArrayList<>(
            List.of(
                scene.name(),
                String.valueOf(scene.people()),
                number(scene.coverage()),
                String.valueOf(scene.viewers()),
                number(scene.seconds()),
                scene.within() == null ? "" : scene.within().scene(),
                String.valueOf(simulated)));
    for (Measure measure : measures) {
      Estimate found = scene.estimate(measure);
      cells.addAll(
          found == null
              ? List.of("", "", "", "0")
              : List.of(
                  number(found.mean()),
                  number(found.low()),
                  number(found.high()),
                  String.valueOf(found.people())));
    }
    Scene.SynchronyTest test = scene.test();
    cells.add(test == null ? "" : number(test.p()));
    cells.add(test == null ? "" : number(test.correctedP()));
    cells.add(
        scene.leftOut().stream()
            .map(each -> each.participant() + " (of " + each.of() + "): " + each.why())
            .collect(Collectors.joining("; ")));
    return cells;
  }

  /** Without an exponent, a negative number cannot be taken for a formula. */
  private static String number(@Nullable Double value) {
    return value == null ? "" : new BigDecimal(Json.line(value)).toPlainString();
  }
}
