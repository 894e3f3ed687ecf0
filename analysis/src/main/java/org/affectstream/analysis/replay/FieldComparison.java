package org.affectstream.analysis.replay;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.affectstream.core.base.Json;
import org.affectstream.schemas.Topic;
import org.apache.avro.JsonProperties;
import org.apache.avro.Schema;

/**
 * Compares one session's events on one topic, as JSON, in the fields that the archive has.
 *
 * <p>An archive that is older than a field gives that field's default, and stores it as such once
 * its files are compacted. So a field that was added after the first release counts as absent until
 * the session's archived events have shown another value in it.
 */
final class FieldComparison {
  /** The fields of results that have had a default since the first release. */
  private static final Set<String> FIRST_OPTIONAL_FIELDS =
      Set.of(
          "detail",
          "baselineSecondsLeft",
          "flags",
          "features",
          "label",
          "probabilities",
          "valence");

  /**
   * The field in which two events are furthest apart.
   *
   * @param size 0 if they are equal; infinite if more than a real number differs; else the gap,
   *     relative to the numbers where they exceed 1
   */
  record Gap(String field, double size) {}

  /** The fields that the archive has not shown yet, with their defaults. */
  private final Map<String, JsonNode> absent = new HashMap<>();

  FieldComparison(Topic<?> topic) {
    for (Schema.Field field : topic.schema().getFields()) {
      if (field.hasDefaultValue() && !FIRST_OPTIONAL_FIELDS.contains(field.name())) {
        Object value = field.defaultVal();
        absent.put(
            field.name(),
            JsonProperties.NULL_VALUE.equals(value)
                ? NullNode.getInstance()
                : Json.MAPPER.valueToTree(value));
      }
    }
  }

  /** Call it with each archived event, oldest first, before comparing that event. */
  void notice(JsonNode archived) {
    absent.entrySet().removeIf(field -> gap(archived.path(field.getKey()), field.getValue()) > 0);
  }

  Gap widestGap(JsonNode archived, JsonNode replayed) {
    Gap widest = new Gap("", 0);
    for (Map.Entry<String, JsonNode> field : archived.properties()) {
      double size = gap(field.getValue(), replayed.path(field.getKey()));
      if (size > widest.size() && !absent.containsKey(field.getKey())) {
        widest = new Gap(field.getKey(), size);
      }
    }
    return widest;
  }

  private static double gap(JsonNode a, JsonNode b) {
    if (a.isFloatingPointNumber() && b.isFloatingPointNumber()) {
      return Math.abs(a.doubleValue() - b.doubleValue()) / Math.max(1, Math.abs(a.doubleValue()));
    }
    if (!a.isContainerNode() || a.getNodeType() != b.getNodeType() || a.size() != b.size()) {
      return a.toString().equals(b.toString()) ? 0 : Double.POSITIVE_INFINITY;
    }
    double widest = 0;
    for (int i = 0; a.isArray() && i < a.size(); i++) {
      widest = Math.max(widest, gap(a.path(i), b.path(i)));
    }
    for (Map.Entry<String, JsonNode> member : a.properties()) {
      widest = Math.max(widest, gap(member.getValue(), b.path(member.getKey())));
    }
    return widest;
  }
}
