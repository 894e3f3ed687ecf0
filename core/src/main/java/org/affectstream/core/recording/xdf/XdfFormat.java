package org.affectstream.core.recording.xdf;

import java.io.IOException;
import java.util.List;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.reading.Cadence;
import org.affectstream.core.recording.reading.ChannelChoice;
import org.affectstream.core.recording.reading.EegSignal;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.RecordingFormat;
import org.affectstream.core.recording.reading.StampedRecording;
import org.affectstream.core.recording.reading.StampedSample;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.signal.Channel;

/** XDF, the format of Lab Streaming Layer's recorder, gzipped or not. */
public final class XdfFormat implements RecordingFormat {
  @Override
  public boolean recognises(String head) {
    return head.startsWith("XDF:");
  }

  @Override
  public Recording open(ReadContext context) throws IOException {
    XdfIndex index = new XdfIndex(context);
    XdfStream stream = index.eegStream();
    List<EegSignal> eeg = ChannelChoice.of(context, stream.signals(), null);
    List<StampedSample> first;
    try (XdfSamples samples = new XdfSamples(context, index, stream, eeg)) {
      first = samples.take(Cadence.SAMPLES);
    }
    if (first.isEmpty()) {
      throw context.refusal("the stream " + InputFiles.quote(stream.name()) + " has no samples");
    }
    Cadence cadence =
        Cadence.of(first.stream().mapToDouble(StampedSample::time).toArray(), new double[0]);
    double rate =
        stream.rate() > 0 ? context.statedRate(stream.rate()) : unstatedRate(context, stream);
    List<Channel> channels = eeg.stream().map(signal -> signal.channel(1)).toList();
    RecordingInfo info = context.info("XDF", rate, channels, null, false);
    return new StampedRecording(
        context, info, new XdfSamples(context, index, stream, eeg), cadence);
  }

  private static double unstatedRate(ReadContext context, XdfStream stream) {
    Double given = context.options().rate();
    if (given == null) {
      throw context.refusal(
          "the stream " + InputFiles.quote(stream.name()) + " states no regular rate; give --rate");
    }
    return given;
  }
}
