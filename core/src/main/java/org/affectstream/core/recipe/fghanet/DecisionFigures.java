package org.affectstream.core.recipe.fghanet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.affectstream.core.recipe.Figure;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;

/** The figures that show what the network's decisions rest on. */
record DecisionFigures(
    List<Band> bands, Findings findings, List<Site> sites, List<String> classes) {
  private static final int ROWS_PER_CLASS = 5;

  /** How much one site's power in one band goes with a class. */
  private record Lead(int band, int site, double decibels) {}

  List<Figure> all() {
    return List.of(leadTable(), leadMaps(), shareByBand(), dispersity());
  }

  /** The strongest first. */
  private List<Lead> leads(int label) {
    List<Lead> leads = new ArrayList<>();
    for (int k = 0; k < bands.size(); k++) {
      for (int site = 0; site < sites.size(); site++) {
        leads.add(new Lead(k, site, findings.decibels()[label][k][site]));
      }
    }
    leads.sort(Comparator.comparingDouble(lead -> -Math.abs(lead.decibels())));
    return leads;
  }

  private Figure leadTable() {
    List<List<String>> rows = new ArrayList<>();
    for (int c = 0; c < classes.size(); c++) {
      for (Lead lead : leads(c).stream().limit(ROWS_PER_CLASS).toList()) {
        Site site = sites.get(lead.site());
        double[] inBand = findings.decibels()[c][lead.band()];
        rows.add(
            List.of(
                classes.get(c),
                bands.get(lead.band()).name(),
                site.name(),
                format("%+.1f", lead.decibels()),
                site.side() == Site.Side.MIDLINE
                    ? ""
                    : format("%s %+.1f", site.mirror(), inBand[sites.indexOf(site.mirror())])));
      }
    }
    return new Figure.Table(
        "Bands and sites that the decisions follow",
        "Power in the training windows that the network gives to a class, against the others. The"
            + " filters pass about 5 Hz, so a narrow effect also shows in the bands beside it.",
        List.of("Class", "Band", "Site", "Power (dB)", "At its mirror (dB)"),
        rows);
  }

  private Figure leadMaps() {
    List<Figure.Head> heads = new ArrayList<>();
    for (int c = 0; c < classes.size(); c++) {
      int band = leads(c).get(0).band();
      heads.add(
          new Figure.Head(
              classes.get(c) + ", " + bands.get(band).name(), sites, findings.decibels()[c][band]));
    }
    return new Figure.ScalpMaps(
        "Each class in its strongest band",
        "The same measure at every site. Positive: more power when the network says this class.",
        "dB",
        heads);
  }

  private Figure shareByBand() {
    double[] centres = bands.stream().mapToDouble(b -> (b.lowHz() + b.highHz()) / 2).toArray();
    double[] percent =
        Arrays.stream(findings.shares())
            .mapToDouble(row -> 100 * Arrays.stream(row).sum())
            .toArray();
    return new Figure.Lines(
        "Each band's share in the decisions",
        "How much of the variation in the dense layer's scores comes through each temporal filter.",
        "The filter's starting frequency (Hz)",
        "Share (%)",
        List.of(new Figure.Curve("share", centres, percent)));
  }

  private Figure dispersity() {
    List<List<String>> rows = new ArrayList<>();
    for (int c = 0; c < classes.size(); c++) {
      double left = findings.leftDispersity()[c];
      double right = findings.rightDispersity()[c];
      boolean known = left > 0 && right > 0;
      rows.add(
          List.of(
              classes.get(c),
              format("%.3f", left),
              format("%.3f", right),
              known ? format("%.2f", left / right) : "",
              known ? (left > right ? "left" : "right") : ""));
    }
    return new Figure.Table(
        "Dispersity and dominance",
        "Dispersity is the standard deviation of the bands' mean energies over their mean, when the"
            + " original branch is given one hemisphere alone. Dominance is left over right.",
        List.of("Class", "Left dispersity", "Right dispersity", "Dominance", "Dominant side"),
        rows);
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
