package org.affectstream.analysis.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.affectstream.schemas.avro.BandsEvent;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** One event as a row, with a cell for each number in it. */
public final class EventRow {
  private final Map<Column, @Nullable Object> cells = new LinkedHashMap<>();
  private final List<String> sites;

  public EventRow(SpecificRecord event) {
    sites = event instanceof BandsEvent bands ? bands.getSites() : List.of();
    for (Schema.Field field : event.getSchema().getFields()) {
      Object value = event.get(field.pos());
      if (field.name().equals("flags") && value instanceof List<?> flags) {
        put(
            Column.text("flags"),
            flags.stream().map(String::valueOf).collect(Collectors.joining(" ")));
      } else if (!field.name().equals("sites")) {
        flatten(field.name(), field.schema(), value);
      }
    }
  }

  /** The cells as text, by their columns' names, in order. */
  public Map<String, String> texts() {
    Map<String, String> texts = new LinkedHashMap<>();
    cells.forEach((column, cell) -> texts.put(column.name(), CsvRows.text(cell)));
    return texts;
  }

  void put(Column column, @Nullable Object cell) {
    cells.put(column, cell);
  }

  Set<Column> columns() {
    return cells.keySet();
  }

  List<@Nullable Object> cellsIn(Set<Column> columns) {
    List<@Nullable Object> row = new ArrayList<>();
    columns.forEach(column -> row.add(cells.get(column)));
    return row;
  }

  /** A map's entries are named by their keys, and a list's by their sites or their places. */
  private void flatten(String name, Schema declared, @Nullable Object value) {
    Schema schema =
        declared.isUnion()
            ? declared.getTypes().stream()
                .filter(type -> !type.isNullable())
                .findFirst()
                .orElseThrow()
            : declared;
    if (value instanceof Map<?, ?> map) {
      map.entrySet().stream()
          .sorted(Comparator.comparing(entry -> entry.getKey().toString()))
          .forEach(
              entry ->
                  flatten(name + "." + entry.getKey(), schema.getValueType(), entry.getValue()));
    } else if (value instanceof List<?> list) {
      for (int i = 0; i < list.size(); i++) {
        boolean named = i < sites.size() && sites.indexOf(sites.get(i)) == i;
        flatten(name + "." + (named ? sites.get(i) : i), schema.getElementType(), list.get(i));
      }
    } else {
      put(new Column(name, kindOf(schema)), value);
    }
  }

  /** From the schema, so that a column has the same type when all its cells are empty. */
  private static Column.Kind kindOf(Schema schema) {
    return switch (schema.getType()) {
      case DOUBLE -> Column.Kind.NUMBER;
      case INT, LONG -> schema.getLogicalType() == null ? Column.Kind.INTEGER : Column.Kind.TIME;
      case BOOLEAN -> Column.Kind.BOOLEAN;
      default -> Column.Kind.TEXT;
    };
  }
}
