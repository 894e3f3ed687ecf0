package org.affectstream.core.report;

import static org.affectstream.core.report.Element.tag;

/** SVG's shapes. Their looks come from the style sheet, by class. */
final class Svg {
  private Svg() {}

  /** A picture that shrinks with the page; {@code description} is what a screen reader says. */
  static Element picture(String styleClass, double width, double height, String description) {
    return tag("svg", styleClass)
        .set("viewBox", "0 0 " + Numbers.coordinate(width) + " " + Numbers.coordinate(height))
        .set("width", width)
        .set("role", "img")
        .set("aria-label", description);
  }

  static Element line(String styleClass, double x1, double y1, double x2, double y2) {
    return tag("line", styleClass).set("x1", x1).set("y1", y1).set("x2", x2).set("y2", y2);
  }

  static Element rect(double x, double y, double width, double height) {
    return tag("rect").set("x", x).set("y", y).set("width", width).set("height", height);
  }

  static Element circle(String styleClass, double x, double y, double radius) {
    return tag("circle", styleClass).set("cx", x).set("cy", y).set("r", radius);
  }

  static Element text(String styleClass, double x, double y, String text) {
    return tag("text", styleClass).set("x", x).set("y", y).text(text);
  }

  /** Text cut to fit, with the whole of it shown on hover. */
  static Element text(String styleClass, double x, double y, String text, int mostCharacters) {
    if (text.codePointCount(0, text.length()) <= mostCharacters) {
      return text(styleClass, x, y, text);
    }
    String start = text.substring(0, text.offsetByCodePoints(0, mostCharacters - 1));
    return text(styleClass, x, y, start + "…").add(hover(text));
  }

  static Element hover(String text) {
    return tag("title").text(text);
  }

  static String point(double x, double y) {
    return Numbers.coordinate(x) + "," + Numbers.coordinate(y);
  }
}
