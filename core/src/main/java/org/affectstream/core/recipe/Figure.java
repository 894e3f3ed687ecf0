package org.affectstream.core.recipe;

import java.util.List;
import org.affectstream.core.signal.Site;

/** Something to show a researcher, as data. The report draws it. */
public sealed interface Figure {
  String title();

  /** How to read it, in a sentence or two. */
  String caption();

  /** A row of heads on one colour scale. */
  record ScalpMaps(String title, String caption, String unit, List<Head> heads) implements Figure {}

  /** One head; {@code values} has shape [sites]. */
  record Head(String label, List<Site> sites, double[] values) {}

  /** Curves on shared axes. The axes' labels carry their units. */
  record Lines(String title, String caption, String xLabel, String yLabel, List<Curve> curves)
      implements Figure {}

  /** One curve; {@code x} and {@code y} have shape [points]. */
  record Curve(String label, double[] x, double[] y) {}

  /** Text in cells; {@code rows} has shape [rows][header]. */
  record Table(String title, String caption, List<String> header, List<List<String>> rows)
      implements Figure {}
}
