package org.affectstream.core.evaluation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.affectstream.core.base.Feedback;

/**
 * What became of one class's windows.
 *
 * @param windows all that its rows hold
 * @param rejected for any cause
 * @param interpolated those kept with a site filled in
 */
public record ClassLosses(String label, int windows, int rejected, int interpolated) {
  /** A difference between two classes' shares beyond this is worth a warning. */
  private static final double UNEQUAL = 0.1;

  static List<ClassLosses> of(MeasuredStudy data) {
    Design design = data.design();
    return Design.grouped(design.allRows(), design.labelOf()).stream()
        .map(
            rows -> {
              int rejected = Arrays.stream(rows).map(row -> data.rows().get(row).rejected()).sum();
              return new ClassLosses(
                  design.classes().get(design.labelOf()[rows[0]]),
                  rejected + (int) data.windowsOf(rows).count(),
                  rejected,
                  (int) data.windowsOf(rows).filter(MeasuredWindow::filled).count());
            })
        .sorted(Comparator.comparing(ClassLosses::label))
        .toList();
  }

  /** Such as "rest 12 of 300 (4 %)". */
  public String text() {
    return String.format(
        Locale.ROOT, "%s %d of %d (%.0f %%)", label, rejected, windows, 100 * share());
  }

  static void warnIfUnequal(List<ClassLosses> classes, Feedback feedback) {
    Comparator<ClassLosses> byShare = Comparator.comparingDouble(ClassLosses::share);
    ClassLosses most = classes.stream().max(byShare).orElseThrow();
    ClassLosses least = classes.stream().min(byShare).orElseThrow();
    if (most.share() - least.share() > UNEQUAL) {
      feedback.warn(
          "rejection is unequal, "
              + most.text()
              + " against "
              + least.text()
              + ", so the artifacts themselves tell the classes apart");
    }
  }

  private double share() {
    return windows == 0 ? 0 : (double) rejected / windows;
  }
}
