package org.affectstream.core.recording.mat;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.recording.reading.ChannelChoice;
import org.affectstream.core.recording.reading.EegSignal;
import org.affectstream.core.recording.reading.GridSamples;
import org.affectstream.core.recording.reading.IndexedRecording;
import org.affectstream.core.recording.reading.IndexedSamples;
import org.affectstream.core.recording.reading.NumberType;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.SampleGrid;
import org.affectstream.core.recording.reading.Signal;
import org.affectstream.core.recording.reading.SiteLabels;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.NumberText;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Matrix;

/**
 * An EEGLAB dataset. Its fields are those of a struct named EEG or, since 2021, variables of their
 * own. The samples are among them, or in a file that they name.
 */
final class EeglabSet {
  private static final Set<String> NEEDED = Set.of("data", "srate", "nbchan", "pnts");
  private static final Set<String> USED =
      Set.of("data", "srate", "nbchan", "pnts", "trials", "chanlocs", "event");
  private static final String OTHER_TYPES = "(?i)misc|meg.*|fid.*";

  private final ReadContext context;
  private final Map<String, Array> fields;

  private EeglabSet(ReadContext context, Map<String, Array> fields) {
    this.context = context;
    this.fields = fields;
  }

  /** The dataset in a MAT file with these variables, if it holds one. */
  static Optional<EeglabSet> in(ReadContext context, Set<String> variables) {
    Map<String, Array> fields = new HashMap<>();
    if (variables.containsAll(NEEDED)) {
      fields.putAll(MatVariables.variables(context.file(), USED));
    } else if (variables.contains("EEG")) {
      Array struct = MatVariables.variable(context.file(), "EEG");
      for (String name : USED) {
        Optional.ofNullable(MatValues.field(struct, name, 0))
            .ifPresent(value -> fields.put(name, value));
      }
    }
    return fields.keySet().containsAll(NEEDED)
        ? Optional.of(new EeglabSet(context, fields))
        : Optional.empty();
  }

  Recording open() throws IOException {
    Matrix inside = MatValues.matrix(fields.get("data"));
    double count = inside == null ? number("nbchan") : inside.getNumRows();
    if (!(count >= 1 && count <= ChannelChoice.SIGNALS) || count != Math.rint(count)) {
      throw context.refusal(
          "the number of channels must be from 1 to "
              + ChannelChoice.SIGNALS
              + ", got "
              + NumberText.plain(count));
    }
    if (inside != null && count != number("nbchan")) {
      throw context.refusal(
          "its data has "
              + (int) count
              + " rows, but nbchan is "
              + NumberText.plain(number("nbchan")));
    }
    List<EegSignal> eeg = ChannelChoice.of(context, signals((int) count), Unit.MICROVOLT);
    double rate = context.statedRate(number("srate"));
    RecordingInfo info =
        context.info(
            "EEGLAB", rate, eeg.stream().map(signal -> signal.channel(1)).toList(), null, false);
    EeglabEvents events =
        EeglabEvents.of(fields.get("event"), number("trials"), number("pnts"), rate, context);
    IndexedSamples samples =
        inside == null
            ? outside((int) count, eeg)
            : new MatrixSamples(
                new MatMatrix(inside, 0, 1, (int) count, inside.getNumElements() / (int) count),
                true,
                eeg);
    return new IndexedRecording(info, samples, events.annotations(), events.breaks());
  }

  private List<Signal> signals(int count) {
    Array locations = fields.get("chanlocs");
    int located = MatValues.count(locations);
    if (located != 0 && located != count) {
      context.warn(
          "has " + count + " channels but " + located + " locations, so their labels are not used");
    }
    List<Signal> signals = new ArrayList<>();
    for (int c = 0; c < count; c++) {
      String label =
          located == count ? MatValues.text(MatValues.field(locations, "labels", c)) : "";
      String type = located == count ? MatValues.text(MatValues.field(locations, "type", c)) : "";
      signals.add(
          new Signal(
              c,
              label.isEmpty() ? "Ch" + (c + 1) : label,
              "",
              0,
              SiteLabels.isOtherSignal(type) || type.matches(OTHER_TYPES)));
    }
    return signals;
  }

  /** An .fdt file goes instant by instant, and the older .dat channel by channel. */
  private IndexedSamples outside(int channels, List<EegSignal> eeg) throws IOException {
    String named = MatValues.text(fields.get("data"));
    if (named.isEmpty()) {
      throw context.refusal("is an EEGLAB dataset with no samples");
    }
    Path data =
        context
            .companion("data file", named, ".fdt")
            .orElseThrow(
                () ->
                    context.refusal(
                        "its data file " + InputFiles.quote(named) + " is not in the same folder"));
    long present = Files.size(data) / ((long) channels * Float.BYTES);
    double stated = number("pnts") * (number("trials") > 1 ? number("trials") : 1);
    boolean byChannel = data.toString().toLowerCase(Locale.ROOT).endsWith(".dat");
    String sizes =
        "its data file "
            + data.getFileName()
            + " has room for "
            + present
            + " samples, and "
            + NumberText.plain(stated)
            + " are stated";
    if (present == 0 || (byChannel && stated != present)) {
      throw context.refusal(sizes);
    }
    long samples = stated >= 1 ? Math.min(present, (long) stated) : present;
    if (stated != present) {
      context.warn(sizes + ": reading " + samples);
    }
    return new GridSamples(
        data,
        new SampleGrid(
            0,
            NumberType.FLOAT32,
            ByteOrder.LITTLE_ENDIAN,
            channels,
            samples,
            byChannel ? samples : 1),
        eeg);
  }

  private double number(String field) {
    return MatValues.number(fields.get(field));
  }
}
