package org.affectstream.core.study.bids;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.bids.BidsEvents;
import org.affectstream.core.recording.bids.BidsName;
import org.affectstream.core.recording.bids.BidsTable;
import org.affectstream.core.recording.bids.OwnColumns;
import org.affectstream.core.recording.bids.Sidecars;
import org.affectstream.core.recording.text.Companions;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.Row;
import org.jspecify.annotations.Nullable;

/**
 * One recording of a BIDS folder, with all that the folder's tables say of it.
 *
 * @param traits what holds for the whole recording: the parts of its name, and its person's and its
 *     session's rows, by column
 * @param events null if it has no events.tsv
 */
public record BidsRecording(
    Path file, String participant, Map<String, String> traits, @Nullable BidsEvents events) {
  /** The formats that BIDS allows for EEG, and then others that are found in it. */
  private static final List<String> ENDINGS =
      List.of(
          "eeg.vhdr", "eeg.edf", "eeg.bdf", "eeg.set", "eeg.fif", "eeg.gdf", "eeg.cnt", "eeg.xdf");

  /** From the top folder down to a recording: sub, ses, eeg and the file. */
  private static final int DEPTH = 4;

  /** Those of the raw data, in order of their paths. Their files are not opened. */
  public static List<BidsRecording> in(Path folder, Feedback feedback) {
    if (!Files.isDirectory(folder)) {
      throw new InputException(folder + ": no such folder");
    }
    Map<Path, Map<String, Map<String, String>>> tables = new HashMap<>();
    List<BidsRecording> recordings = new ArrayList<>();
    for (Path file : files(folder)) {
      Map<String, String> entities = BidsName.of(file).orElseThrow().entities();
      String subject = entities.getOrDefault("sub", "");
      Map<String, String> traits = new LinkedHashMap<>(entities);
      Path listing = folder.resolve("participants.tsv");
      Map<String, Map<String, String>> people =
          tables.computeIfAbsent(listing, table -> rowsOf(table, "participant_id", file, feedback));
      if (!people.isEmpty() && people.putIfAbsent(subject, Map.of()) == null) {
        feedback.warn(listing + ": has nothing on " + InputFiles.quote("sub-" + subject));
      }
      people.getOrDefault(subject, Map.of()).forEach(traits::putIfAbsent);
      tables
          .computeIfAbsent(
              folder.resolve("sub-" + subject).resolve("sub-" + subject + "_sessions.tsv"),
              table -> rowsOf(table, "session_id", file, feedback))
          .getOrDefault(entities.getOrDefault("ses", ""), Map.of())
          .forEach(traits::putIfAbsent);
      String participant = traits.getOrDefault(OwnColumns.PARTICIPANT, subject);
      traits.keySet().removeAll(List.of(OwnColumns.PARTICIPANT, OwnColumns.SESSION));
      recordings.add(
          new BidsRecording(
              file, participant, traits, new Sidecars(file, feedback).events().orElse(null)));
    }
    if (recordings.isEmpty()) {
      throw new InputException(
          folder
              + ": has no EEG in BIDS's layout, such as sub-01/eeg/sub-01_task-films_eeg.edf; give the folder that holds the sub- folders");
    }
    return recordings;
  }

  private static List<Path> files(Path folder) {
    List<Path> files = new ArrayList<>();
    try (DirectoryStream<Path> people = Files.newDirectoryStream(folder, "sub-*")) {
      for (Path person : people) {
        try (Stream<Path> all = Files.walk(person, DEPTH - 1, FileVisitOption.FOLLOW_LINKS)) {
          all.filter(BidsRecording::isRecording).forEach(files::add);
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(folder + ": cannot be searched: " + e.getMessage(), e);
    }
    // A recording that is there in two formats counts once.
    Map<String, Path> byStem = new TreeMap<>();
    files.stream()
        .sorted(
            Comparator.comparingInt(
                file -> ENDINGS.indexOf(BidsName.of(file).orElseThrow().ending())))
        .forEach(
            file ->
                byStem.putIfAbsent(file.resolveSibling(Companions.stem(file)).toString(), file));
    return List.copyOf(byStem.values());
  }

  /** The later parts of a split recording are read through its first. */
  private static boolean isRecording(Path file) {
    return BidsName.of(file)
        .filter(
            name ->
                name.isRecording()
                    && ENDINGS.contains(name.ending())
                    && name.entities().getOrDefault("split", "1").matches("0*1"))
        .isPresent();
  }

  /** The cells that are not empty, by the label in the key column and then by column. */
  private static Map<String, Map<String, String>> rowsOf(
      Path file, String key, Path recording, Feedback feedback) {
    Map<String, Map<String, String>> rows = new HashMap<>();
    if (Files.exists(file) && Companions.belongs(file, recording)) {
      BidsTable table = BidsTable.read(file, key, feedback);
      for (String name : table.header().cells()) {
        Function<Row, String> labels = table.column(key);
        Function<Row, String> cells = table.column(name);
        for (Row row : table.rows()) {
          if (!Row.key(name).equals(Row.key(key)) && !cells.apply(row).isEmpty()) {
            rows.computeIfAbsent(
                    labels.apply(row).replaceFirst("^(sub|ses)-", ""),
                    label -> new LinkedHashMap<>())
                .putIfAbsent(name, cells.apply(row));
          }
        }
      }
    }
    return rows;
  }

  /** In order of their onsets; none without a table. */
  List<BidsEvents.Event> rows() {
    return events == null ? List.of() : events.events();
  }

  /** The names of its events' columns. */
  List<String> columns() {
    return events == null ? List.of() : events.table().header().cells();
  }

  boolean hasColumn(String name) {
    return events != null && events.table().header().indexOf(name) >= 0;
  }

  /** What the whole recording has under that name; empty for nothing. */
  String trait(String name) {
    return traits.entrySet().stream()
        .filter(trait -> Row.key(trait.getKey()).equals(Row.key(name)))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse("");
  }

  /** Gives an event's value in that column, or else the recording's; empty for nothing. */
  Function<BidsEvents.Event, String> values(String column) {
    if (events == null || !hasColumn(column)) {
      String trait = trait(column);
      return event -> trait;
    }
    Function<Row, String> cells = events.table().column(column);
    return event -> BidsEvents.plain(cells.apply(event.row()));
  }
}
