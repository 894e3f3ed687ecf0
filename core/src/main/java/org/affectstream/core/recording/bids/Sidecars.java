package org.affectstream.core.recording.bids;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.base.Limits;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.reading.ChannelChoice;
import org.affectstream.core.recording.reading.Description;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.Companions;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.Lines;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.recording.text.Row;

/**
 * The files that describe one recording in BIDS. Each lies beside it or, for many recordings at
 * once, in a folder above it within the dataset.
 */
public final class Sidecars {
  private static final int LARGEST_JSON_BYTES = 4 << 20;

  private final Path recording;
  private final Feedback feedback;

  /** Those that apply, from the nearest and most specific to the most general. */
  private final List<Path> files = new ArrayList<>();

  /** There are none for a file that is not named as a recording in BIDS. */
  public Sidecars(Path recording, Feedback feedback) {
    this.recording = recording;
    this.feedback = feedback;
    BidsName.of(recording)
        .filter(BidsName::isRecording)
        .ifPresent(
            name ->
                Companions.foldersUpToDataset(recording).forEach(folder -> addFrom(folder, name)));
  }

  private void addFrom(Path folder, BidsName name) {
    try (Stream<Path> all = Files.list(folder)) {
      all.filter(file -> BidsName.of(file).filter(other -> other.covers(name)).isPresent())
          .sorted(
              Comparator.comparing((Path file) -> -file.toString().length())
                  .thenComparing(
                      file ->
                          !name.entities()
                              .entrySet()
                              .containsAll(BidsName.of(file).orElseThrow().entities().entrySet()))
                  .thenComparing(Comparator.naturalOrder()))
          .forEach(files::add);
    } catch (IOException | UncheckedIOException e) {
      feedback.warn(
          folder + ": cannot be searched for the files that describe " + recording.getFileName());
    }
  }

  private List<Path> endingIn(String ending) {
    List<Path> found = new ArrayList<>();
    for (Path file : files) {
      if (BidsName.of(file).orElseThrow().ending().equals(ending)) {
        if (Companions.belongs(file, recording)) {
          found.add(file);
        } else {
          feedback.warn(
              file + ": is a link that is broken or leads out of the dataset, and is not read");
        }
      }
    }
    return found;
  }

  /** Refuses a table that cannot be read. */
  public Optional<BidsEvents> events() {
    return endingIn("events.tsv").stream().findFirst().map(file -> BidsEvents.read(file, feedback));
  }

  /**
   * The recording as its format reads it, with what these files add. A damaged one is a warning.
   */
  public Recording open(ReadOptions options, Function<ReadContext, Recording> format) {
    List<JsonNode> jsons =
        endingIn("eeg.json").stream()
            .flatMap(file -> unlessDamaged(() -> Optional.of(json(file))).stream())
            .toList();
    double mains = number(jsons, "PowerLineFrequency");
    List<Description.Listed> channels =
        unlessDamaged(() -> endingIn("channels.tsv").stream().findFirst().map(this::channels))
            .orElse(List.of());
    Optional<BidsEvents> events = unlessDamaged(this::events);
    ReadContext context =
        new ReadContext(
            recording,
            options,
            feedback,
            new Description(mains == 50 || mains == 60 ? Double.valueOf(mains) : null, channels));
    Recording bare = format.apply(context);
    double stated = number(jsons, "SamplingFrequency");
    double rate = bare.info().layout().rate();
    if (Math.abs(stated - rate) > 1e-3 * rate) {
      context.warn(
          "is at "
              + NumberText.plain(rate, 4)
              + " Hz, though its eeg.json says "
              + NumberText.plain(stated, 4));
    }
    return events.isEmpty()
        ? bare
        : new EventsRecording(context, bare, events.get().within(bare, feedback));
  }

  private <T> Optional<T> unlessDamaged(Supplier<Optional<T>> reading) {
    try {
      return reading.get();
    } catch (InputException e) {
      feedback.warn(e.getMessage() + "; the recording is read without this file");
      return Optional.empty();
    }
  }

  private List<Description.Listed> channels(Path file) {
    BidsTable table = BidsTable.read(file, "name", feedback);
    Function<Row, String> names = table.column("name");
    Function<Row, String> types = table.column("type");
    Function<Row, String> units = table.column("units");
    Function<Row, String> states = table.column("status");
    return table.rows().stream()
        .limit(ChannelChoice.SIGNALS + 1)
        .filter(row -> names.apply(row).length() <= Limits.ID_LENGTH)
        .map(
            row ->
                new Description.Listed(
                    names.apply(row),
                    units.apply(row),
                    !types.apply(row).matches("(?i)|EEG"),
                    states.apply(row).equalsIgnoreCase("bad")))
        .toList();
  }

  private static JsonNode json(Path file) {
    InputFiles.checkReadable(file);
    if (file.toFile().length() > LARGEST_JSON_BYTES) {
      throw new InputException(
          file + ": is larger than the limit of " + (LARGEST_JSON_BYTES >> 20) + " MiB");
    }
    StringBuilder text = new StringBuilder();
    try (Lines lines = new Lines(file)) {
      while (text.length() <= LARGEST_JSON_BYTES && lines.next()) {
        text.append(lines.text()).append('\n');
      }
      return Json.MAPPER.readTree(text.toString());
    } catch (JsonProcessingException e) {
      // The parser's own message would quote the file, which can name people.
      throw new InputException(
          file
              + (e.getLocation() == null ? "" : ", line " + e.getLocation().getLineNr())
              + ": is not JSON",
          e);
    }
  }

  /** From the first that has the field; NaN if none does, or it is no number. */
  private static double number(List<JsonNode> jsons, String field) {
    return jsons.stream()
        .filter(json -> json.has(field))
        .findFirst()
        .map(json -> NumberText.parse(json.get(field).asText()))
        .orElse(Double.NaN);
  }
}
