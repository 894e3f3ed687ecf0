package org.affectstream.core.report;

import org.affectstream.core.recipe.Figure;

/** Draws the figures that recipes describe. */
final class Figures {
  private static final int MOST_HALF_WIDTH_COLUMNS = 3;

  private Figures() {}

  static Element draw(Figure figure) {
    if (figure instanceof Figure.ScalpMaps maps) {
      return frame(maps.heads().size() <= 3 ? "half" : "whole", figure, ScalpMap.of(maps));
    }
    if (figure instanceof Figure.Lines lines) {
      return frame("half", figure, LinePlot.of(lines));
    }
    Figure.Table table = (Figure.Table) figure;
    String width = table.header().size() <= MOST_HALF_WIDTH_COLUMNS ? "half" : "whole";
    return frame(width, figure, Html.table(table.header(), table.rows()));
  }

  private static Element frame(String width, Figure figure, Element content) {
    return Html.figure(width, figure.title(), figure.caption(), content);
  }
}
