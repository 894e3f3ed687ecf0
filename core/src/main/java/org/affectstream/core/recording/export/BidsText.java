package org.affectstream.core.recording.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.affectstream.core.base.Json;
import org.affectstream.core.base.WholeFile;
import org.affectstream.core.recording.text.Cells;

/** Writes the tables and descriptions of BIDS. Each file appears whole or not at all. */
final class BidsText {
  private BidsText() {}

  /** The rows are given one at a time to the consumer. An empty cell is written as n/a. */
  static void writeTable(Path file, List<String> header, Consumer<Consumer<List<String>>> rows) {
    WholeFile.write(
        file,
        out -> {
          writeRow(out, header);
          rows.accept(row -> writeRow(out, row));
        });
  }

  private static void writeRow(OutputStream out, List<String> cells) {
    try {
      out.write(
          cells.stream()
              .map(BidsText::cell)
              .collect(Collectors.joining("\t", "", "\n"))
              .getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException("a table cannot be written: " + e.getMessage(), e);
    }
  }

  private static String cell(String text) {
    String plain = Cells.guard(text.replaceAll("\\p{Cc}", " ").strip());
    return plain.isEmpty()
        ? "n/a"
        : plain.contains("\"") ? '"' + plain.replace("\"", "\"\"") + '"' : plain;
  }

  /** Adds descriptions of a table's columns to its JSON file, and keeps those that are there. */
  static void writeColumns(Path file, Map<String, String> descriptions) throws IOException {
    ObjectNode columns =
        Files.exists(file) && Json.MAPPER.readTree(file.toFile()) instanceof ObjectNode old
            ? old
            : Json.MAPPER.createObjectNode();
    new TreeMap<>(descriptions)
        .forEach(
            (name, text) ->
                columns.putIfAbsent(name, Json.MAPPER.createObjectNode().put("Description", text)));
    writeJson(file, columns);
  }

  static void writeJson(Path file, ObjectNode content) {
    WholeFile.write(file, (content.toPrettyString() + "\n").getBytes(StandardCharsets.UTF_8));
  }
}
