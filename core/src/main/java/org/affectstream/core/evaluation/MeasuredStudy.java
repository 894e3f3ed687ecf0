package org.affectstream.core.evaluation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.model.TrainingData;
import org.affectstream.core.study.Trial;

/**
 * A study after its signal has been processed, which is all that folds need.
 *
 * @param rows one for each of the design's
 */
record MeasuredStudy(
    Design design,
    Measuring measuring,
    List<RowWindows> rows,
    List<Rejection> rejected,
    String fingerprint,
    boolean simulated) {

  MeasuredStudy withLabels(int[] labels) {
    return new MeasuredStudy(
        design.withLabels(labels), measuring, rows, rejected, fingerprint, simulated);
  }

  int windowCount(int row) {
    return rows.get(row).own().size();
  }

  /** The usable windows of those rows, row after row. */
  Stream<MeasuredWindow> windowsOf(int... chosen) {
    return Arrays.stream(chosen).mapToObj(rows::get).flatMap(row -> row.own().stream());
  }

  /** Those of the rows that have a usable window. */
  int[] usable(int[] rows) {
    return Arrays.stream(rows).filter(row -> windowCount(row) > 0).toArray();
  }

  /** How many classes have a usable window in those rows. */
  int classesIn(int[] rows) {
    return Design.count(usable(rows), design.labelOf());
  }

  Examples examples(int[] rows) {
    return new Examples(
        windowsOf(rows).map(MeasuredWindow::measurement).toArray(double[][]::new),
        forEachWindow(rows, design.labelOf()),
        forEachWindow(rows, design.clusterOf()),
        design.classes().size());
  }

  /** Shape [the rows' windows], of a target of numbers. */
  double[] values(int[] rows) {
    return Arrays.stream(forEachWindow(rows, design.allRows()))
        .mapToDouble(design::valueOf)
        .toArray();
  }

  TrainingData provenance(String target) {
    List<Trial> rows = design.rows();
    return new TrainingData(
        Words.lastSegment(design.study()),
        target,
        design.participants(),
        rows.stream().map(row -> Words.lastSegment(row.source().name())).distinct().toList(),
        design.trialCount(),
        Arrays.stream(design.allRows()).map(this::windowCount).sum(),
        fingerprint,
        simulated);
  }

  private int[] forEachWindow(int[] rows, int[] valueOfRow) {
    return Arrays.stream(rows)
        .flatMap(row -> IntStream.range(0, windowCount(row)).map(unused -> valueOfRow[row]))
        .toArray();
  }
}
