package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
import org.affectstream.core.classifier.FeatureSelection;

/**
 * Feature selections as {@code --select} spells them: "mi:24", "anova:50", "anova:p<0.05", "none".
 */
public final class Selections {
  private static final Pattern BEST =
      Pattern.compile("(?:(mi|mutual-information|anova)[:=])?(\\d{1,9})");
  private static final Pattern BELOW = Pattern.compile("anova[:=](?:p[<=])?(0?\\.\\d+)");
  private static final double USUAL_P = 0.05;

  private Selections() {}

  /** Several may be given with commas; a bare count keeps the method before it, or else "mi". */
  public static List<FeatureSelection> parse(String text) {
    List<FeatureSelection> selections = new ArrayList<>();
    boolean anova = false;
    for (String part : text.toLowerCase(Locale.ROOT).replace(" ", "").split(",", -1)) {
      Matcher best = BEST.matcher(part);
      Matcher below = BELOW.matcher(part);
      if (part.equals("none") || part.equals("all")) {
        selections.add(FeatureSelection.NONE);
      } else if (part.equals("anova")) {
        selections.add(FeatureSelection.byAnovaBelow(USUAL_P));
      } else if (below.matches()) {
        selections.add(FeatureSelection.byAnovaBelow(Double.parseDouble(below.group(1))));
      } else if (best.matches()) {
        anova = best.group(1) == null ? anova : best.group(1).equals("anova");
        int keep = Integer.parseInt(best.group(2));
        selections.add(
            anova ? FeatureSelection.byAnova(keep) : FeatureSelection.byMutualInformation(keep));
      } else {
        throw new InputException(
            "--select: '"
                + part
                + "' is not one of mi:COUNT, anova:COUNT, anova:P (such as anova:0.05) and none");
      }
    }
    return List.copyOf(selections);
  }

  static String text(List<FeatureSelection> selections) {
    return selections.isEmpty()
        ? "none"
        : selections.stream().map(Selections::text).collect(Collectors.joining(","));
  }

  private static String text(FeatureSelection selection) {
    return switch (selection.method()) {
      case NONE -> "none";
      case MUTUAL_INFORMATION -> "mi:" + selection.keep();
      case ANOVA ->
          "anova:"
              + (selection.keep() > 0
                  ? String.valueOf(selection.keep())
                  : OptionValues.number(selection.below()));
    };
  }
}
