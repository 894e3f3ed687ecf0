package org.affectstream.core.recording.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.base.WholeFile;
import org.affectstream.core.recording.bids.BidsTable;
import org.affectstream.core.recording.bids.OwnColumns;
import org.affectstream.core.recording.text.Cells;
import org.affectstream.core.recording.text.Row;

/** The files of a BIDS dataset that all its sessions share, and the labels of those sessions. */
final class BidsFolder {
  private static final String DESCRIPTION = "dataset_description.json";
  private static final String SESSION_COLUMNS = "sessions.json";
  private static final String SESSION_ID = "session_id";
  private static final int LONGEST_LABEL = 48;

  private final Path folder;

  /** The folder must be absent, empty or BIDS already. Nothing is written yet. */
  BidsFolder(Path folder) throws IOException {
    this.folder = folder;
    if (!Files.exists(folder) || Files.exists(folder.resolve(DESCRIPTION))) {
      return;
    }
    if (!Files.isDirectory(folder)) {
      throw new InputException(folder + ": is a file; BIDS needs a folder");
    }
    try (Stream<Path> entries = Files.list(folder)) {
      // An export that was interrupted at its very start has left only the first of its files.
      if (entries.anyMatch(entry -> !entry.endsWith(SESSION_COLUMNS))) {
        throw new InputException(folder + ": is neither empty nor a BIDS folder");
      }
    }
  }

  /** BIDS allows only letters and digits. An id with more gets a checksum, to stay distinct. */
  static String label(String id) {
    String plain = id.replaceAll("[^A-Za-z0-9]", "");
    if (plain.equals(id) && !id.isEmpty() && id.length() <= LONGEST_LABEL) {
      return id;
    }
    CRC32 checksum = new CRC32();
    checksum.update(id.getBytes(StandardCharsets.UTF_8));
    return plain.substring(0, Math.min(plain.length(), LONGEST_LABEL))
        + String.format(Locale.ROOT, "x%08x", checksum.getValue());
  }

  /**
   * Lists the session, and returns its folder within the dataset, such as sub-p1/ses-01. A session
   * that is listed already keeps its label.
   */
  Path enter(String participant, String session) throws IOException {
    describe();
    String subject = "sub-" + label(participant);
    Files.createDirectories(folder.resolve(subject));
    Path people = folder.resolve("participants.tsv");
    if (!Files.exists(people)
        || valuesOf(people, "participant_id").stream().noneMatch(subject::equals)) {
      append(people, List.of("participant_id"), List.of(subject));
    }
    // A dataset that began with whole ids as labels goes on so, or its sessions would be there
    // twice.
    Path columns = folder.resolve(SESSION_COLUMNS);
    boolean numbered =
        Files.exists(columns)
            && Files.readString(columns, StandardCharsets.ISO_8859_1).contains(OwnColumns.SESSION);
    return Path.of(
        subject, numbered ? number(subject, participant, session) : "ses-" + label(session));
  }

  private String number(String subject, String participant, String session) throws IOException {
    Path table = folder.resolve(subject).resolve(subject + "_sessions.tsv");
    List<String> taken = Files.exists(table) ? valuesOf(table, SESSION_ID) : List.of();
    int known =
        Files.exists(table) ? valuesOf(table, OwnColumns.SESSION).indexOf(label(session)) : -1;
    if (known >= 0 && taken.get(known).matches("ses-[A-Za-z0-9]+")) {
      return taken.get(known);
    }
    String free =
        IntStream.iterate(taken.size() + 1, n -> n + 1)
            .mapToObj(n -> String.format(Locale.ROOT, "ses-%02d", n))
            .filter(name -> !taken.contains(name) && !Files.exists(table.resolveSibling(name)))
            .findFirst()
            .orElseThrow();
    append(
        table,
        List.of(SESSION_ID, OwnColumns.SESSION, OwnColumns.PARTICIPANT),
        List.of(free, label(session), participant));
    return free;
  }

  private static List<String> valuesOf(Path file, String column) {
    BidsTable table = BidsTable.read(file, column, Feedback.NONE);
    return table.rows().stream().map(table.column(column)).toList();
  }

  /** Keeps the rows and columns that the user has added. */
  private static void append(Path file, List<String> columns, List<String> cells) {
    List<List<String>> rows = new ArrayList<>();
    List<String> header = columns;
    if (Files.exists(file)) {
      BidsTable table =
          BidsTable.read(
              file,
              columns.get(0),
              warning -> {
                throw new InputException(warning + "; mend that row first");
              });
      header = table.header().cells();
      table.rows().forEach(row -> rows.add(row.cells().stream().map(Cells::unguard).toList()));
    }
    List<String> keys = columns.stream().map(Row::key).toList();
    rows.add(
        header.stream()
            .map(name -> keys.indexOf(Row.key(name)))
            .map(c -> c < 0 ? "" : cells.get(c))
            .toList());
    BidsText.writeTable(file, header, rows::forEach);
  }

  private void describe() throws IOException {
    if (Files.exists(folder.resolve(DESCRIPTION))) {
      return;
    }
    Files.createDirectories(folder);
    BidsText.writeColumns(
        folder.resolve(SESSION_COLUMNS),
        Map.of(
            OwnColumns.SESSION,
                "The session's id in the archive: its letters and digits, and a checksum if it has more.",
            OwnColumns.PARTICIPANT, "The participant's id in the archive."));
    BidsText.writeJson(
        folder.resolve(DESCRIPTION), description("EEG sessions exported by affectstream", "raw"));
    String readme =
        """
        EEG sessions exported by affectstream, unfiltered, with their markers as events.
        A session whose signal was simulated says so in the TaskDescription of its _eeg.json.
        Before sharing, describe the task, the reference and the hardware, and add authors and a licence.
        """;
    WholeFile.write(folder.resolve("README"), readme.getBytes(StandardCharsets.UTF_8));
  }

  /** The top folder of the results, which is a dataset of its own. */
  Path derivatives() throws IOException {
    Path results = Files.createDirectories(folder.resolve("derivatives").resolve("affectstream"));
    if (!Files.exists(results.resolve(DESCRIPTION))) {
      BidsText.writeJson(
          results.resolve(DESCRIPTION),
          description("Results of affectstream's models", "derivative"));
    }
    return results;
  }

  private static ObjectNode description(String name, String type) {
    ObjectNode description =
        Json.MAPPER
            .createObjectNode()
            .put("Name", name)
            .put("BIDSVersion", "1.9.0")
            .put("DatasetType", type);
    description.putArray("GeneratedBy").addObject().put("Name", "affectstream");
    return description;
  }
}
