package org.affectstream.ops.cli.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.affectstream.core.evaluation.Asymmetry;
import org.affectstream.core.evaluation.Rejection;
import org.affectstream.core.signal.SitePair;
import org.affectstream.ops.cli.common.Terminal;

/** The asymmetry analysis, for a terminal. */
final class AsymmetryText {
  private AsymmetryText() {}

  static String of(Asymmetry result, boolean all) {
    List<Asymmetry.Ratio> shown =
        result.tests().stream()
            .filter(
                test -> all || test.windows().significant() || test.participants().significant())
            .toList();
    List<String> parts = new ArrayList<>(List.of(heading(result)));
    if (!shown.isEmpty()) {
      parts.add(table(shown));
    }
    parts.add(
        verdict(result)
            + (shown.size() < result.tests().size() ? "\n--all lists every test." : ""));
    return String.join("\n\n", parts);
  }

  private static String heading(Asymmetry result) {
    return String.format(
        Locale.ROOT,
        "%s%s: ln(left/right) by %s%s; above 0, the left has more.\n"
            + "* marks p < %s, which is %s over %d tests.%s",
        Terminal.printable(result.study()),
        result.simulated() ? " (simulated signal)" : "",
        result.recipe(),
        result.calibrated() ? ", less the baseline's" : "",
        probability(result.threshold()),
        result.alpha(),
        result.tests().size(),
        result.rejected().isEmpty() ? "" : "\nRejected: " + Rejection.text(result.rejected()));
  }

  private static String table(List<Asymmetry.Ratio> tests) {
    Columns columns =
        new Columns(3)
            .row("class", "band", "pair", "windows", "median", "p  ", "people", "median", "p  ");
    for (Asymmetry.Ratio test : tests) {
      columns.row(
          test.label(),
          test.band(),
          new SitePair(test.left(), test.right()),
          test.windows().n(),
          test.windows().median(),
          marked(test.windows()),
          test.participants().n(),
          test.participants().median(),
          marked(test.participants()));
    }
    return columns.toString();
  }

  private static String verdict(Asymmetry result) {
    List<Asymmetry.Ratio> tests = result.tests();
    int fewest = tests.stream().mapToInt(test -> test.participants().n()).min().orElseThrow();
    return "Significant: "
        + tests.stream().filter(test -> test.windows().significant()).count()
        + " over windows, "
        + tests.stream().filter(test -> test.participants().significant()).count()
        + " over people.\nOne person's windows are not independent: only the test over people speaks"
        + " for others."
        + (fewest < result.participantsNeeded()
            ? "\nIt needs at least "
                + result.participantsNeeded()
                + " people in a class to reach this threshold; the smallest class has "
                + fewest
                + "."
            : "");
  }

  private static String marked(Asymmetry.Outcome outcome) {
    return probability(outcome.p()) + (outcome.significant() ? " *" : "  ");
  }

  private static String probability(double p) {
    return p < 1e-300 ? "<1e-300" : String.format(Locale.ROOT, "%.2g", p);
  }
}
