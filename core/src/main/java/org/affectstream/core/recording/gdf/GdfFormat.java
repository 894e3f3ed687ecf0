package org.affectstream.core.recording.gdf;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.reading.ChannelChoice;
import org.affectstream.core.recording.reading.EegSignal;
import org.affectstream.core.recording.reading.IndexedRecording;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.RecordingFormat;
import org.affectstream.core.recording.reading.Signal;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.signal.Channel;

/** GDF, versions 1 and 2. */
public final class GdfFormat implements RecordingFormat {
  private static final Pattern START = Pattern.compile("GDF \\d\\.\\d\\d");

  @Override
  public boolean recognises(String head) {
    return START.matcher(head).lookingAt();
  }

  @Override
  public Recording open(ReadContext context) throws IOException {
    try (FileChannel file = InputFiles.openUnpacked(context.file())) {
      GdfHeader header = GdfHeader.read(file, context);
      List<GdfSignal> all = header.signals();
      List<Signal> signals =
          IntStream.range(0, all.size())
              .filter(s -> all.get(s).samples() > 0)
              .mapToObj(
                  s ->
                      new Signal(
                          s,
                          all.get(s).label(),
                          all.get(s).unit(),
                          header.rateOf(all.get(s)),
                          all.get(s).other()))
              .toList();
      List<EegSignal> eeg = ChannelChoice.of(context, signals, null);
      List<GdfSignal> chosen = eeg.stream().map(signal -> all.get(signal.index())).toList();
      double rate = context.statedRate(header.rateOf(chosen.get(0)));
      List<Channel> channels =
          eeg.stream().map(signal -> all.get(signal.index()).channel(signal, context)).toList();
      RecordingInfo info = context.info("GDF", rate, channels, header.start(), false);
      GdfEvents events = GdfEvents.read(file, header, rate, context);
      return new IndexedRecording(
          info,
          new GdfSamples(context.file(), header, chosen),
          events.annotations(),
          events.breaks());
    }
  }
}
