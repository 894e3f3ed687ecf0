package org.affectstream.core.recording.bids;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A file's name in BIDS, such as sub-01_task-films_eeg.edf.
 *
 * @param entities such as sub and task, with their labels, in the name's order
 * @param ending the suffix and extension, such as "eeg.edf"
 */
public record BidsName(Map<String, String> entities, String ending) {
  private static final Pattern ENTITY = Pattern.compile("([a-z]++)-([^_]++)");

  /** Empty if the name is not of this form. */
  public static Optional<BidsName> of(Path file) {
    String[] parts = String.valueOf(file.getFileName()).split("_", -1);
    Map<String, String> entities = new LinkedHashMap<>();
    for (int p = 0; p < parts.length - 1; p++) {
      Matcher entity = ENTITY.matcher(parts[p]);
      if (!entity.matches()) {
        return Optional.empty();
      }
      entities.put(entity.group(1), entity.group(2));
    }
    return Optional.of(new BidsName(entities, parts[parts.length - 1]));
  }

  public boolean isRecording() {
    return entities.containsKey("sub") && ending.startsWith("eeg.") && !ending.equals("eeg.json");
  }

  /** Whether a sidecar of this name applies to that recording: it names nothing that differs. */
  boolean covers(BidsName recording) {
    // Published datasets have task-Emotion beside task-emotion, which Windows and macOS forgive.
    return entities.entrySet().stream()
        .allMatch(
            entity -> entity.getValue().equalsIgnoreCase(recording.entities.get(entity.getKey())));
  }
}
