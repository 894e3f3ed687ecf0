package org.affectstream.analysis.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.affectstream.core.evaluation.FeatureTable;
import org.affectstream.core.evaluation.HeldOutWindow;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.study.Trial;
import org.jspecify.annotations.Nullable;

/** The tables that have a row for each window of a study. */
public final class StudyTables {
  private static final List<Column> PLACE =
      List.of(
          Column.text("participant"),
          Column.text("trial"),
          Column.text("file"),
          Column.number("seconds"));
  private static final Column SIMULATED = Column.flag("simulated");

  private StudyTables() {}

  /** The features come last, after "truth". */
  public static TidyTable features(FeatureTable features) {
    List<Column> columns = new ArrayList<>(PLACE);
    columns.addAll(
        List.of(SIMULATED, features.numeric() ? Column.number("truth") : Column.text("truth")));
    features.names().forEach(name -> columns.add(Column.number(name)));
    return new TidyTable(
        columns,
        out ->
            features.forEach(
                window -> {
                  Trial trial = window.trial();
                  List<@Nullable Object> row =
                      new ArrayList<>(
                          List.of(
                              trial.participant(),
                              trial.id(),
                              window.file(),
                              window.seconds(),
                              features.simulated(),
                              features.numeric()
                                  ? NumberText.parse(trial.label())
                                  : trial.label()));
                  Arrays.stream(window.features()).forEach(row::add);
                  out.accept(row);
                }));
  }

  /** Of held-out windows: a probability for each class, or else truth and prediction as numbers. */
  public static TidyTable predictions(
      List<HeldOutWindow> windows, List<String> classes, boolean simulated) {
    boolean numeric = windows.stream().allMatch(window -> window.probabilities().length == 0);
    Column.Kind target = numeric ? Column.Kind.NUMBER : Column.Kind.TEXT;
    List<Column> columns = new ArrayList<>(PLACE);
    columns.addAll(
        List.of(
            Column.integer("fold"), new Column("truth", target), new Column("predicted", target)));
    if (!numeric) {
      classes.forEach(name -> columns.add(Column.number(name)));
    }
    if (simulated) {
      columns.add(SIMULATED);
    }
    return new TidyTable(
        columns, out -> windows.forEach(window -> out.accept(cells(window, numeric, simulated))));
  }

  private static List<@Nullable Object> cells(
      HeldOutWindow window, boolean numeric, boolean simulated) {
    List<@Nullable Object> row =
        new ArrayList<>(
            List.of(
                window.participant(),
                window.trial(),
                window.file(),
                window.seconds(),
                window.fold()));
    for (String value : List.of(window.truth(), window.predicted())) {
      row.add(numeric ? NumberText.parse(value) : value);
    }
    Arrays.stream(window.probabilities()).forEach(row::add);
    if (simulated) {
      row.add(true);
    }
    return row;
  }
}
