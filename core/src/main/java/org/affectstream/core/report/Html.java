package org.affectstream.core.report;

import static org.affectstream.core.report.Element.tag;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The page's recurring pieces. */
final class Html {
  private static final Pattern NUMBER = Pattern.compile("[-+−]?[0-9][0-9.,eE+−-]*( ?%| dB)?|–");

  private Html() {}

  /** {@code width} is a style class: "half" to stand beside another, or "whole". */
  static Element figure(String width, String title, String caption, Element... content) {
    Element figure = tag("figure", width).add(tag("h3").text(title)).add(content);
    return caption.isEmpty() ? figure : figure.add(tag("figcaption").text(caption));
  }

  static Element section(String title, String introduction, List<Element> figures) {
    Element section = tag("section").add(tag("h2").text(title));
    if (!introduction.isEmpty()) {
      section.add(tag("p", "introduction").text(introduction));
    }
    return section.add(tag("div", "figures").add(figures));
  }

  /** Columns that hold only numbers are set to the right. */
  static Element table(List<String> header, List<List<String>> rows) {
    List<String> styles =
        IntStream.range(0, header.size())
            .mapToObj(c -> c > 0 && isNumeric(rows, c) ? "number" : "words")
            .toList();
    Element body = tag("tbody");
    rows.forEach(row -> body.add(row("td", row, styles)));
    return tag("div", "scroll")
        .add(tag("table").add(tag("thead").add(row("th", header, styles)), body));
  }

  /** Names and their values, in the map's order. */
  static Element facts(Map<String, String> facts) {
    Element list = tag("dl");
    facts.forEach((name, value) -> list.add(tag("dt").text(name), tag("dd").text(value)));
    return list;
  }

  private static Element row(String cell, List<String> texts, List<String> styles) {
    Element row = tag("tr");
    for (int c = 0; c < styles.size(); c++) {
      row.add(tag(cell, styles.get(c)).text(texts.get(c)));
    }
    return row;
  }

  private static boolean isNumeric(List<List<String>> rows, int column) {
    return rows.stream().allMatch(row -> NUMBER.matcher(row.get(column)).matches());
  }
}
