package org.affectstream.core.report;

import java.util.List;
import java.util.Set;

/**
 * An HTML or SVG element being built. Text and attribute values are escaped as they go in, and
 * there is no way to add raw markup, so a name from a user's study cannot become part of the page.
 */
final class Element {
  private static final Set<String> WITHOUT_END_TAG = Set.of("meta");

  private final String name;
  private final StringBuilder attributes = new StringBuilder();
  private final StringBuilder content = new StringBuilder();

  private Element(String name) {
    this.name = name;
  }

  static Element tag(String name) {
    return new Element(name);
  }

  static Element tag(String name, String styleClass) {
    return tag(name).set("class", styleClass);
  }

  Element set(String attribute, String value) {
    attributes.append(' ').append(attribute).append("=\"").append(escaped(value)).append('"');
    return this;
  }

  Element set(String attribute, double value) {
    return set(attribute, Numbers.coordinate(value));
  }

  Element text(String text) {
    content.append(escaped(text));
    return this;
  }

  /** Adds the children as they are now. */
  Element add(Element... children) {
    return add(List.of(children));
  }

  Element add(List<Element> children) {
    children.forEach(content::append);
    return this;
  }

  @Override
  public String toString() {
    String start = "<" + name + attributes + ">";
    return WITHOUT_END_TAG.contains(name) ? start : start + content + "</" + name + ">";
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
