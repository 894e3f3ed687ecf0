package org.affectstream.core.recording.files;

import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.reading.BlockClock;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.jspecify.annotations.Nullable;

/**
 * Reads recordings one after another, with a gap between them. If they all store their samples
 * alike, those pass unchanged; otherwise all become microvolts.
 */
final class JoinedRecording implements Recording {
  private final List<RecordingSource> parts;
  private final Feedback feedback;
  private final RecordingInfo info;
  private final BlockClock clock;
  private final boolean alike;

  /** For each part, where it has each of the first part's channels. */
  private final List<int[]> orders = new ArrayList<>();

  private final List<Annotation> annotations = new ArrayList<>();
  private @Nullable Recording current;
  private int part = -1;
  private int annotationsTaken;
  private long shift;
  private long end;

  JoinedRecording(List<RecordingSource> parts, Feedback feedback) {
    this.parts = parts;
    this.feedback = feedback;
    List<RecordingInfo> infos = new ArrayList<>();
    for (RecordingSource source : parts) {
      try (Recording recording = source.open(Feedback.NONE)) {
        infos.add(recording.info());
        orders.add(order(infos.get(0).layout(), recording.info().layout(), source));
      }
    }
    RecordingInfo first = infos.get(0);
    Layout layout = first.layout();
    this.alike =
        infos.stream()
            .allMatch(
                other ->
                    other.layout().channels().equals(layout.channels())
                        && other.format().equals(first.format()));
    List<Channel> channels =
        alike
            ? layout.channels()
            : IntStream.range(0, layout.channels().size())
                .mapToObj(c -> inMicrovolts(infos, c))
                .toList();
    this.info =
        new RecordingInfo(
            first.format(),
            new Layout(layout.rate(), channels, layout.mains()),
            first.start(),
            infos.stream().anyMatch(RecordingInfo::simulated));
    this.clock = new BlockClock(info);
  }

  private int[] order(Layout first, Layout other, RecordingSource source) {
    String unlike = source.name() + ": cannot be in one session with " + parts.get(0).name() + ": ";
    if (other.rate() != first.rate()) {
      throw new InputException(
          unlike
              + "its rate is "
              + NumberText.plain(other.rate())
              + " Hz, not "
              + NumberText.plain(first.rate()));
    }
    List<String> names = new ArrayList<>(other.channels().stream().map(Channel::name).toList());
    int[] order = new int[first.channels().size()];
    for (int c = 0; c < order.length; c++) {
      order[c] = names.indexOf(first.channels().get(c).name());
      if (order[c] < 0) {
        throw new InputException(
            unlike
                + "it has no channel "
                + first.channels().get(c).name()
                + "; choose those in common with --channels");
      }
      names.set(order[c], "\0"); // A name that occurs twice is matched twice.
    }
    return order;
  }

  /** With the widest of the parts' limits, so that none of them seems to clip where it does not. */
  private Channel inMicrovolts(List<RecordingInfo> infos, int c) {
    DoubleSummaryStatistics limits = new DoubleSummaryStatistics();
    for (int p = 0; p < infos.size(); p++) {
      Channel channel = infos.get(p).layout().channels().get(orders.get(p)[c]);
      limits.accept(channel.microvolts(channel.minimum()));
      limits.accept(channel.microvolts(channel.maximum()));
    }
    Channel first = infos.get(0).layout().channels().get(c);
    return new Channel(first.label(), first.site(), 1, 0, limits.getMin(), limits.getMax());
  }

  @Override
  public RecordingInfo info() {
    return info;
  }

  @Override
  public @Nullable SampleBlock next() {
    while (current != null || part + 1 < parts.size()) {
      Recording recording = current != null ? current : openNext();
      SampleBlock block = recording.next();
      List<Annotation> met = recording.annotations();
      for (; annotationsTaken < met.size(); annotationsTaken++) {
        Annotation annotation = met.get(annotationsTaken);
        annotations.add(
            new Annotation(annotation.sample() + shift, annotation.seconds(), annotation.text()));
      }
      if (block != null) {
        long first = block.firstSample() + shift;
        end = first + block.length();
        return (alike ? block : converted(block, recording.info().layout()))
            .movedTo(first, clock.timeOf(first));
      }
      recording.close();
      current = null;
    }
    return null;
  }

  private Recording openNext() {
    long second = Math.round(info.layout().rate());
    shift = end == 0 ? 0 : (end / second + 1) * second;
    annotationsTaken = 0;
    current = parts.get(++part).open(feedback);
    return current;
  }

  private SampleBlock converted(SampleBlock block, Layout layout) {
    int[] order = orders.get(part);
    double[] microvolts = new double[order.length * block.length()];
    boolean[] leadOff = new boolean[block.leadOff().length == 0 ? 0 : order.length];
    for (int c = 0; c < order.length; c++) {
      Channel channel = layout.channels().get(order[c]);
      for (int i = 0; i < block.length(); i++) {
        microvolts[c * block.length() + i] = channel.microvolts(block.stored(order[c], i));
      }
      if (block.isLeadOff(order[c])) {
        leadOff[c] = true;
      }
    }
    return SampleBlock.ofValues(0, 0, block.length(), microvolts).withLeadOff(leadOff);
  }

  @Override
  public List<Annotation> annotations() {
    return Collections.unmodifiableList(annotations);
  }

  @Override
  public void close() {
    part = parts.size();
    if (current != null) {
      current.close();
      current = null;
    }
  }
}
