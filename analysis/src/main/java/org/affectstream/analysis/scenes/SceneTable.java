package org.affectstream.analysis.scenes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.analysis.table.Column;
import org.affectstream.analysis.table.TidyTable;
import org.affectstream.core.audience.Estimate;
import org.affectstream.core.audience.Findings;
import org.affectstream.core.audience.Measure;
import org.affectstream.core.audience.Scene;
import org.jspecify.annotations.Nullable;

/** The findings as a table with a row for each scene. */
public final class SceneTable {
  private static final List<Measure> ALWAYS =
      List.of(Measure.VALENCE, Measure.ASYMMETRY, Measure.SYNCHRONY);

  private SceneTable() {}

  public static TidyTable of(Findings findings) {
    List<Measure> measures =
        Stream.concat(ALWAYS.stream(), findings.measures().stream()).distinct().toList();
    List<Column> columns =
        new ArrayList<>(
            List.of(
                Column.text("scene"),
                Column.integer("people"),
                Column.number("coverage"),
                Column.integer("viewers"),
                Column.number("seconds"),
                Column.text("within"),
                Column.flag("simulated")));
    for (Measure measure : measures) {
      Stream.of("mean", "low", "high")
          .forEach(part -> columns.add(Column.number(measure.key() + "." + part)));
      columns.add(Column.integer(measure.key() + ".people"));
    }
    columns.addAll(
        List.of(
            Column.number("synchrony.p"),
            Column.number("synchrony.correctedP"),
            Column.text("leftOut")));
    return new TidyTable(
        columns,
        out ->
            findings
                .scenes()
                .forEach(scene -> out.accept(cells(scene, measures, findings.simulated()))));
  }

  private static List<@Nullable Object> cells(
      Scene scene, List<Measure> measures, boolean simulated) {
    List<@Nullable Object> cells =
        new ArrayList<>(
            List.of(
                scene.name(), scene.people(), scene.coverage(), scene.viewers(), scene.seconds()));
    cells.add(scene.within() == null ? null : scene.within().scene());
    cells.add(simulated);
    for (Measure measure : measures) {
      Estimate found = scene.estimate(measure);
      cells.addAll(
          found == null
              ? Arrays.<@Nullable Object>asList(null, null, null, 0)
              : Arrays.<@Nullable Object>asList(
                  found.mean(), found.low(), found.high(), found.people()));
    }
    Scene.SynchronyTest test = scene.test();
    cells.add(test == null ? null : test.p());
    cells.add(test == null ? null : test.correctedP());
    cells.add(
        scene.leftOut().stream()
            .map(each -> each.participant() + " (of " + each.of() + "): " + each.why())
            .collect(Collectors.joining("; ")));
    return cells;
  }
}
