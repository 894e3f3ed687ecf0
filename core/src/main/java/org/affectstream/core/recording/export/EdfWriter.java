package org.affectstream.core.recording.export;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.edf.EdfFormat;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.SampleBlock;

/** Writes a recording as EDF+ or BDF+, a record at a time. */
final class EdfWriter {
  /** In microvolts; far below the step of any EEG amplifier. */
  private static final double NANOVOLT = 1e-3;

  private final Survey survey;
  private final int width;
  private final EdfPlan plan;
  private final List<EdfScale> scales;
  private final int annotationSamples;
  private final byte[] padded;
  private final byte[] record;

  /** Shape [channels]: the furthest that a value was moved, in microvolts. */
  private final double[] errors;

  private long current;

  /** The width is the bytes in a sample: 2 for EDF, 3 for BDF. */
  EdfWriter(Survey survey, int width) {
    this.survey = survey;
    this.width = width;
    int nanos =
        EdfHeaderText.startOf(survey.summary().info()).map(LocalDateTime::getNano).orElse(0);
    this.plan = new EdfPlan(survey.summary(), BigDecimal.valueOf(nanos / 1000, 6));
    List<Channel> channels = survey.layout().channels();
    this.scales =
        IntStream.range(0, channels.size())
            .mapToObj(c -> EdfScale.of(channels.get(c), survey.range(c), survey.hasCounts(), width))
            .toList();
    this.annotationSamples = (plan.annotationBytes() + width - 1) / width;
    this.record = new byte[(channels.size() * plan.samples() + annotationSamples) * width];
    for (int i = 0; i < channels.size() * plan.samples(); i++) {
      put(i, scales.get(i / plan.samples()).clamp(0));
    }
    this.padded = record.clone();
    this.errors = new double[channels.size()];
  }

  void write(Recording recording, OutputStream out) throws IOException {
    out.write(EdfHeaderText.of(survey.summary(), plan, scales, width, annotationSamples));
    // A session may have grown since the survey; the header is for what was there then.
    long end = survey.summary().endSample();
    for (SampleBlock block; (block = recording.next()) != null && block.firstSample() < end; ) {
      for (long sample = block.firstSample(); sample < Math.min(end, block.endSample()); ) {
        while (current < sample / plan.samples()) {
          flush(out);
        }
        int at = (int) (sample % plan.samples());
        int length = (int) Math.min(plan.samples() - at, Math.min(end, block.endSample()) - sample);
        encode(block, (int) (sample - block.firstSample()), at, length);
        sample += length;
      }
    }
    if (current != (end - 1) / plan.samples()) {
      throw new IllegalStateException("the recording changed while it was exported");
    }
    flush(out);
  }

  private void encode(SampleBlock block, int from, int at, int length) {
    for (int c = 0; c < scales.size(); c++) {
      Channel channel = survey.layout().channels().get(c);
      EdfScale scale = scales.get(c);
      double step = scale.step();
      double zero = scale.zero();
      for (int i = 0; i < length; i++) {
        double microvolts = channel.microvolts(block.stored(c, from + i));
        int digital = scale.digitalMinimum();
        if (Double.isFinite(microvolts)) {
          digital = scale.clamp(Math.round((microvolts - zero) / step));
          errors[c] = Math.max(errors[c], Math.abs(digital * step + zero - microvolts));
        }
        put(c * plan.samples() + at + i, digital);
      }
    }
  }

  private void put(int index, int digital) {
    for (int b = 0; b < width; b++) {
      record[index * width + b] = (byte) (digital >> (8 * b));
    }
  }

  private void flush(OutputStream out) throws IOException {
    byte[] annotations = plan.annotationsOf(current);
    System.arraycopy(
        annotations, 0, record, record.length - annotationSamples * width, annotations.length);
    out.write(record);
    System.arraycopy(padded, 0, record, 0, record.length);
    current = plan.after(current);
  }

  List<EdfScale> scales() {
    return scales;
  }

  EdfPlan plan() {
    return plan;
  }

  /**
   * In microvolts. A count that is moved by less than half a step can still be told from the next.
   */
  private double harmlessError(int channel) {
    double steps = survey.hasCounts() ? 0.5001 : survey.step(channel);
    return Math.max(NANOVOLT, steps * Math.abs(survey.layout().channels().get(channel).scale()));
  }

  /** Once written: what the format could not hold, in words. */
  List<String> losses() {
    List<String> losses = new ArrayList<>();
    List<Channel> channels = survey.layout().channels();
    IntStream.range(0, errors.length)
        .boxed()
        .filter(c -> errors[c] > harmlessError(c))
        .max(Comparator.comparingDouble(c -> errors[c]))
        .ifPresent(
            c ->
                losses.add(
                    8 * width
                        + " bits cannot hold the full precision: values are rounded by up to "
                        + new BigDecimal(errors[c])
                            .round(new MathContext(2, RoundingMode.UP))
                            .toPlainString()
                        + " uV (on "
                        + channels.get(c).name()
                        + "); "
                        + (width == 2 ? "BDF or CSV keeps" : "CSV keeps")
                        + " more"));
    if (survey.notFinite() > 0) {
      losses.add(
          survey.notFinite()
              + " values are not numbers, and are written as their channel's lowest value");
    }
    if (Math.abs(plan.rate() / survey.layout().rate() - 1) > 1e-9) {
      losses.add(
          "the rate of " + survey.layout().rate() + " Hz is written as " + plan.rate() + " Hz");
    }
    if (plan.discontinuous()) {
      losses.add(
          "its gaps are too long to pad, so it is a discontinuous file; some programs, MNE among them, close such gaps up");
    } else if (plan.records() * plan.samples() > survey.summary().samples()) {
      losses.add(
          (plan.records() * plan.samples() - survey.summary().samples())
              + " samples pad its gaps and its last record; annotations named "
              + EdfFormat.PADDING
              + " mark them");
    }
    return losses;
  }
}
