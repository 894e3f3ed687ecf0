package org.affectstream.producer.rig;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.recording.text.Booleans;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.recording.text.Rows;
import org.affectstream.core.recording.text.TextTable;
import org.affectstream.producer.device.Device;
import org.affectstream.producer.device.DeviceOptions;
import org.affectstream.producer.device.DeviceSource;
import org.affectstream.producer.link.Port;
import org.affectstream.producer.live.Headset;
import org.affectstream.producer.live.LiveSource;
import org.affectstream.producer.live.Rig;
import org.affectstream.producer.lsl.LslNetwork;

/** Reads a lab's headsets from a table: a headset a row, under a header that names the columns. */
public final class RigTable {

  private static final List<String> COLUMNS =
      List.of(
          "id",
          "headset",
          "port",
          "protocol",
          "sites",
          "montage",
          "participant",
          "room",
          "rate",
          "gain",
          "reference",
          "chips",
          "sparebit",
          "baud",
          "mains",
          "start",
          "unit",
          "channels");
  private static final List<String> DEVICE_COLUMNS =
      List.of("gain", "reference", "chips", "sparebit", "baud", "start");
  private static final List<String> STREAM_COLUMNS = List.of("unit", "channels");

  private final Row header;
  private final Row row;

  private RigTable(Row header, Row row) {
    this.header = header;
    this.row = row;
  }

  /** An empty cell, or a missing column, takes its value from the defaults. */
  public static List<Headset> read(
      Path file,
      DeviceOptions defaults,
      ReadOptions streamDefaults,
      LslNetwork network,
      Feedback feedback) {
    TextTable table =
        TextTable.open(
            file, "a rig: that is a table in text, with the columns id and port", feedback);
    Row header = headerOf(table, feedback);
    List<Headset> headsets = new ArrayList<>();
    try (Rows rows = table.rowsAfter(header.line())) {
      while (rows.next()) {
        try {
          if (!rows.isComment()) {
            headsets.add(
                distinct(
                    new RigTable(header, rows.row())
                        .headset(defaults, streamDefaults, network, feedback),
                    headsets));
          }
        } catch (InputException e) {
          throw new InputException(rows.place() + ": " + e.getMessage(), e);
        }
      }
    }
    if (headsets.isEmpty()) {
      throw new InputException(file + ": lists no headsets");
    }
    return headsets;
  }

  /** The id of a headset at this port or LSL stream, if the user gives none. */
  public static String usualId(String source) {
    return LslNetwork.isSource(source)
        ? LslNetwork.idOf(source.substring(LslNetwork.PREFIX.length()))
        : Port.parse(source).shortName();
  }

  /** Returns the headset if it can join the others. */
  public static Headset distinct(Headset headset, List<Headset> others) {
    if (others.size() == Rig.MOST_HEADSETS) {
      throw new InputException("a rig may have at most " + Rig.MOST_HEADSETS + " headsets");
    }
    for (Headset other : others) {
      if (other.source().address().equals(headset.source().address())) {
        throw new InputException("the port " + headset.source().address() + " is given twice");
      }
      if (other.id().equals(headset.id())) {
        throw new InputException("there are two headsets called '" + headset.id() + "'");
      }
    }
    return headset;
  }

  private static Row headerOf(TextTable table, Feedback feedback) {
    Row header =
        table.head().stream()
            .filter(row -> row.indexOf("port") >= 0 && !row.isComment())
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        table.file()
                            + ": is not a rig: no row names the columns, such as id, port, protocol, sites and participant"));
    String place = table.file() + ", line " + header.line();
    Set<String> seen = new HashSet<>();
    for (String name : header.cells().stream().filter(cell -> !cell.isEmpty()).toList()) {
      if (!COLUMNS.contains(Row.key(name))) {
        feedback.warn(
            place
                + ": the column "
                + InputFiles.quote(name)
                + " is not one of a rig's, and is ignored");
      } else if (!seen.add(Row.key(name))) {
        throw new InputException(place + ": there are two columns named " + InputFiles.quote(name));
      }
    }
    return header;
  }

  private Headset headset(
      DeviceOptions defaults, ReadOptions streamDefaults, LslNetwork network, Feedback feedback) {
    if (row.width() > header.width()) {
      throw new InputException(
          "has "
              + row.width()
              + " cells, but the header has "
              + header.width()
              + "; put spaces, not commas, between sites");
    }
    String port = text("port").orElseThrow(() -> new InputException("the 'port' cell is empty"));
    String id = text("id", "headset").orElse(usualId(port));
    Feedback about = Headset.named(id, feedback);
    boolean stream = LslNetwork.isSource(port);
    for (String column : stream ? DEVICE_COLUMNS : STREAM_COLUMNS) {
      if (text(column).isPresent()) {
        throw new InputException(
            "the column '" + column + "' does not apply to " + port + "; leave its cell empty");
      }
    }
    LiveSource source =
        stream
            ? network.source(port, streamOptions(streamDefaults), about)
            : new DeviceSource(Port.parse(port), new Device(options(defaults)), about);
    return new Headset(id, text("participant").orElse(id), source, text("room").orElse(null));
  }

  private ReadOptions streamOptions(ReadOptions defaults) {
    if (text("protocol").filter(name -> !name.equalsIgnoreCase("lsl")).isPresent()) {
      throw new InputException("an LSL stream has no protocol; leave that cell empty");
    }
    ReadOptions options =
        defaults
            .withMontage(text("sites", "montage").map(RigTable::words).orElse(defaults.montage()))
            .withChannels(text("channels").map(RigTable::words).orElse(defaults.channels()));
    options = number("rate").map(options::withRate).orElse(options);
    options = number("mains").map(options::withMains).orElse(options);
    return text("unit").map(Unit::of).map(options::withUnit).orElse(options);
  }

  private DeviceOptions options(DeviceOptions defaults) {
    return new DeviceOptions(
        text("protocol").orElse(defaults.protocol()),
        number("rate").orElse(defaults.rate()),
        text("sites", "montage").map(RigTable::words).orElse(defaults.sites()),
        text("gain")
            .map(cell -> words(cell).stream().map(word -> whole("gain", word)).toList())
            .orElse(defaults.gains()),
        number("reference").orElse(defaults.referenceVolts()),
        text("chips").map(cell -> whole("chips", cell)).orElse(defaults.chips()),
        text("sparebit").map(RigTable::yesOrNo).orElse(defaults.spareBit()),
        text("baud").map(cell -> whole("baud", cell)).orElse(defaults.baud()),
        number("mains").orElse(defaults.mains()),
        text("start").orElse(defaults.start()),
        defaults.simulated());
  }

  private Optional<String> text(String... names) {
    return Optional.of(row.text(header.indexOf(names))).filter(cell -> !cell.isEmpty());
  }

  private Optional<Double> number(String column) {
    double value = row.number(header.indexOf(column));
    if (text(column).isPresent() && Double.isNaN(value)) {
      throw new InputException(
          "the " + column + " must be a number, got " + InputFiles.quote(text(column).get()));
    }
    return text(column).map(cell -> value);
  }

  private static int whole(String column, String text) {
    if (!text.matches("\\d{1,9}([.,]0)?")) {
      throw new InputException(
          "the " + column + " must be a whole number, got " + InputFiles.quote(text));
    }
    return Integer.parseInt(text.replaceFirst("[.,]0", ""));
  }

  private static boolean yesOrNo(String text) {
    return Booleans.parse(text)
        .orElseThrow(
            () ->
                new InputException(
                    "the spare bit must be yes or no, got " + InputFiles.quote(text)));
  }

  private static List<String> words(String cell) {
    return List.of(cell.split("[,;\\s]+"));
  }
}
