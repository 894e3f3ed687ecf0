package org.affectstream.ops.registry;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** What a subject's next schema must be able to do. */
enum CompatibilityLevel {
  NONE(false, false, false),
  BACKWARD(true, false, false),
  FORWARD(false, true, false),
  FULL(true, true, false),
  BACKWARD_TRANSITIVE(true, false, true),
  FORWARD_TRANSITIVE(false, true, true),
  FULL_TRANSITIVE(true, true, true);

  private final boolean readsOld;
  private final boolean readByOld;
  private final boolean allVersions;

  CompatibilityLevel(boolean readsOld, boolean readByOld, boolean allVersions) {
    this.readsOld = readsOld;
    this.readByOld = readByOld;
    this.allVersions = allVersions;
  }

  static CompatibilityLevel named(String name) {
    return Stream.of(values())
        .filter(level -> level.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new RegistryError(
                    42203, "Invalid compatibility level. Use one of " + List.of(values())));
  }

  /**
   * What is wrong with the candidate, given the earlier schemas, oldest first. Empty if nothing.
   */
  List<String> faults(Schema candidate, List<Schema> earlier) {
    List<String> faults = new ArrayList<>();
    for (Schema old :
        earlier.subList(allVersions ? 0 : Math.max(0, earlier.size() - 1), earlier.size())) {
      if (readsOld) {
        faults.addAll(faults("the new schema cannot read the old one's data", candidate, old));
      }
      if (readByOld) {
        faults.addAll(faults("the old schema cannot read the new one's data", old, candidate));
      }
    }
    return faults;
  }

  private static List<String> faults(String what, Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities()
        .stream()
        .map(
            fault ->
                what
                    + ": "
                    + fault.getType()
                    + " "
                    + fault.getMessage()
                    + " at "
                    + fault.getLocation())
        .toList();
  }
}
