package org.affectstream.core.recording.brainvision;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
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
import org.affectstream.core.recording.reading.RecordingFormat;
import org.affectstream.core.recording.reading.SampleGrid;
import org.affectstream.core.recording.reading.Signal;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.signal.Channel;

/** BrainVision: a header file that names a data file and a marker file beside it. */
public final class BrainVisionFormat implements RecordingFormat {
  private static final Pattern FIRST_LINE =
      Pattern.compile("(?im)^\\W{0,16}Brain ?Vision.{0,40}(Header|Marker) File");
  private static final Map<String, NumberType> TYPES =
      Map.of(
          "int16",
          NumberType.INT16,
          "uint16",
          NumberType.UINT16,
          "int32",
          NumberType.INT32,
          "ieeefloat32",
          NumberType.FLOAT32,
          "",
          NumberType.INT16);

  @Override
  public boolean recognises(String head) {
    return FIRST_LINE.matcher(head.replace("\0", "")).find();
  }

  @Override
  public Recording open(ReadContext context) throws IOException {
    VisionText header = new VisionText(context.file());
    if (header.text("NumberOfChannels").isEmpty() && !header.markers().isEmpty()) {
      throw context.refusal(
          "is a BrainVision marker file; give the header file, which ends in .vhdr");
    }
    double count = NumberText.parse(header.text("NumberOfChannels"));
    if (!(count >= 1 && count <= ChannelChoice.SIGNALS) || count != Math.rint(count)) {
      throw context.refusal(
          "NumberOfChannels must be from 1 to "
              + ChannelChoice.SIGNALS
              + ", got "
              + InputFiles.quote(header.text("NumberOfChannels")));
    }
    double interval = NumberText.parse(header.text("SamplingInterval"));
    if (!(interval > 0)) {
      throw context.refusal(
          "SamplingInterval must be a number of microseconds, got "
              + InputFiles.quote(header.text("SamplingInterval")));
    }
    if (!Row.key(header.text("DataType")).matches("|timedomain")) {
      throw context.refusal(
          "holds " + InputFiles.quote(header.text("DataType")) + " data, not a signal in time");
    }
    // The interval is rounded: 3333.33 stands for 300 Hz.
    double exact = 1e6 / interval;
    double rate =
        context.statedRate(
            Math.abs(exact - Math.rint(exact)) < 1e-5 * exact ? Math.rint(exact) : exact);
    List<EegSignal> eeg =
        ChannelChoice.of(context, signals(header, (int) count, context), Unit.MICROVOLT);
    boolean ascii = header.text("DataFormat").equalsIgnoreCase("ASCII");
    NumberType type = ascii ? NumberType.FLOAT64 : typeOf(header, context);
    List<Channel> channels =
        eeg.stream()
            .map(signal -> type.channel(signal, resolution(header, signal), 0, context))
            .toList();
    VisionMarkers markers = VisionMarkers.read(header, rate, context);
    RecordingInfo info = context.info("BrainVision", rate, channels, markers.start(), false);

    Path data =
        header
            .companion("DataFile", ".eeg", context)
            .orElseThrow(
                () ->
                    context.refusal(
                        "its data file "
                            + InputFiles.quote(header.text("DataFile"))
                            + " is not in the same folder"));
    boolean byChannel = header.text("DataOrientation").equalsIgnoreCase("VECTORIZED");
    if (ascii && byChannel) {
      throw context.refusal(
          "its data is text with a line for each channel; export it as binary, or as multiplexed text");
    }
    IndexedSamples samples =
        ascii
            ? new AsciiSamples(data, header, (int) count, eeg, context)
            : new GridSamples(data, grid(header, data, type, (int) count, byChannel, context), eeg);
    return new IndexedRecording(info, samples, markers.annotations(), markers.breaks());
  }

  private static List<Signal> signals(VisionText header, int count, ReadContext context) {
    List<Signal> signals = new ArrayList<>();
    for (int c = 0; c < count; c++) {
      if (header.text("Ch" + (c + 1)).isEmpty()) {
        throw context.refusal("has " + count + " channels, but no line Ch" + (c + 1));
      }
      List<String> fields = channelFields(header, c);
      // A micro sign that an editor has mangled still leaves the V.
      String unit = fields.get(3);
      signals.add(
          new Signal(
              c,
              fields.get(0),
              unit,
              0,
              !unit.isEmpty() && Unit.find(unit).isEmpty() && !unit.endsWith("V")));
    }
    return signals;
  }

  private static List<String> channelFields(VisionText header, int channel) {
    return VisionText.fields(header.text("Ch" + (channel + 1)), 4);
  }

  /** Microvolts for each stored unit. */
  private static double resolution(VisionText header, EegSignal signal) {
    String stated = channelFields(header, signal.index()).get(2);
    return (stated.isEmpty() ? 1 : NumberText.parse(stated)) * signal.unit().microvolts();
  }

  private static NumberType typeOf(VisionText header, ReadContext context) {
    NumberType type = TYPES.get(Row.key(header.text("BinaryFormat")));
    if (type == null) {
      throw context.refusal(
          "BinaryFormat must be INT_16, UINT_16, INT_32 or IEEE_FLOAT_32, got "
              + InputFiles.quote(header.text("BinaryFormat")));
    }
    return type;
  }

  private static SampleGrid grid(
      VisionText header,
      Path data,
      NumberType type,
      int channels,
      boolean byChannel,
      ReadContext context)
      throws IOException {
    double offset = NumberText.parse(header.text("DataOffset"));
    long start = offset > 0 ? (long) offset : 0;
    long bytes = Files.size(data) - start;
    long samples = bytes / ((long) channels * type.bytes());
    double stated = NumberText.parse(header.text("DataPoints"));
    boolean cut = bytes % ((long) channels * type.bytes()) != 0 || stated > samples;
    if (samples <= 0) {
      throw context.refusal("its data file " + data.getFileName() + " has no samples");
    }
    if (cut && byChannel) {
      throw context.refusal(
          "its data file "
              + data.getFileName()
              + " is cut short, and as it goes channel by channel, the later channels cannot be found");
    }
    if (cut) {
      context.warn(
          "its data file "
              + data.getFileName()
              + " is cut short: reading its "
              + samples
              + " whole samples");
    }
    ByteOrder order =
        header.text("UseBigEndianOrder").equalsIgnoreCase("YES") && type.isCount()
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
    return new SampleGrid(start, type, order, channels, samples, byChannel ? samples : 1);
  }
}
