package org.affectstream.web.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import org.affectstream.core.base.Json;
import org.affectstream.schemas.Topic;
import org.apache.avro.Schema;

/**
 * The API in OpenAPI 3.1. The events' fields are taken from their Avro schemas, so that each is
 * described in one place, and none can be forgotten.
 */
final class ApiDescription {
  private ApiDescription() {}

  static JsonNode read() throws IOException {
    try (InputStream file =
        Objects.requireNonNull(ApiDescription.class.getResourceAsStream("/web/openapi.json"))) {
      JsonNode description = Json.MAPPER.readTree(file);
      ObjectNode schemas = description.withObject("/components/schemas");
      for (Topic<?> topic : Topic.ALL) {
        if (schemas.has(topic.schema().getName())) {
          schemas.set(topic.schema().getName(), typeOf(topic.schema()));
        }
      }
      return description;
    }
  }

  /** The JSON that {@code EventJson} writes for a value of this schema. */
  private static ObjectNode typeOf(Schema schema) {
    ObjectNode type = Json.MAPPER.createObjectNode();
    return switch (schema.getType()) {
      case RECORD -> recordOf(schema);
      case UNION ->
          nullable(
              typeOf(
                  schema.getTypes().stream()
                      .filter(branch -> !branch.isNullable())
                      .findFirst()
                      .orElseThrow()));
      case ARRAY -> type.put("type", "array").set("items", typeOf(schema.getElementType()));
      case MAP ->
          type.put("type", "object").set("additionalProperties", typeOf(schema.getValueType()));
      case ENUM ->
          type.put("type", "string")
              .put("description", schema.getDoc())
              .set("enum", Json.MAPPER.valueToTree(schema.getEnumSymbols()));
      case INT, LONG ->
          schema.getLogicalType() == null
              ? type.put("type", "integer")
              : type.put("type", "string").put("format", "date-time");
      case FLOAT, DOUBLE -> type.put("type", "number");
      case BOOLEAN -> type.put("type", "boolean");
      default -> type.put("type", "string");
    };
  }

  private static ObjectNode recordOf(Schema schema) {
    ObjectNode record =
        Json.MAPPER.createObjectNode().put("type", "object").put("description", schema.getDoc());
    ArrayNode required = record.putArray("required");
    ObjectNode properties = record.putObject("properties");
    for (Schema.Field field : schema.getFields()) {
      ObjectNode property = typeOf(field.schema());
      // In JSON a time is text, and an event has no Kafka key.
      String doc =
          field
              .doc()
              .replace("in microseconds since 1970 UTC", "in ISO 8601 and UTC")
              .replace(", equal to the key", "");
      required.add(field.name());
      properties.set(
          field.name(),
          property.put(
              "description", (doc + " " + property.path("description").asText("")).strip()));
    }
    return record;
  }

  private static ObjectNode nullable(ObjectNode type) {
    String name = type.get("type").asText();
    type.putArray("type").add(name).add("null");
    return type;
  }
}
