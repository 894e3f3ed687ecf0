package org.affectstream.core.recording.brainvision;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.Companions;
import org.affectstream.core.recording.text.Lines;
import org.affectstream.core.recording.text.Row;

/** A BrainVision header or marker file: lines of key=value under [sections], in any letter case. */
final class VisionText {
  private static final int MOST_LINES = ReadContext.ANNOTATIONS + 1000;

  /** By key, in the file's order. The keys that matter are unique across the sections. */
  private final Map<String, String> values = new LinkedHashMap<>();

  private final Path file;

  VisionText(Path file) {
    this.file = file;
    try (Lines lines = new Lines(file)) {
      String section = "";
      while (lines.next()) {
        if (lines.number() > MOST_LINES) {
          throw new InputException(file + ": has more lines than the limit of " + MOST_LINES);
        }
        String line = lines.text().strip();
        int equals = line.indexOf('=');
        if (line.startsWith("[")) {
          section = Row.key(line);
        } else if (equals > 0
            && !line.startsWith(";")
            && section.matches("(common|binary|ascii|channel|marker)infos")) {
          values.putIfAbsent(
              Row.key(line.substring(0, equals)), line.substring(equals + 1).strip());
        }
      }
    }
  }

  /** Empty if there is no such key. */
  String text(String key) {
    return values.getOrDefault(Row.key(key), "");
  }

  /** The value's comma-separated fields, with empty ones added to make that many. */
  static List<String> fields(String value, int count) {
    List<String> fields =
        new ArrayList<>(
            Arrays.stream(value.split(",", -1))
                .map(field -> field.replace("\\1", ",").strip())
                .toList());
    fields.addAll(Collections.nCopies(Math.max(0, count - fields.size()), ""));
    return fields;
  }

  /** The values of Mk1, Mk2 and so on, in the file's order. */
  List<String> markers() {
    return values.entrySet().stream()
        .filter(entry -> entry.getKey().matches("mk\\d+"))
        .map(Map.Entry::getValue)
        .toList();
  }

  /** The file that a key names, in this file's own folder. */
  Optional<Path> companion(String key, String extension, ReadContext context) {
    return context.companion(key, text(key).replace("$b", Companions.stem(file)), extension);
  }
}
