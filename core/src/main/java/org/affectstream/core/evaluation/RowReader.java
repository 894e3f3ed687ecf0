package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.SampleBuffer;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.signal.Windowing;
import org.affectstream.core.study.Trial;
import org.jspecify.annotations.Nullable;

/** Cuts rows of one recording into windows in one pass, holding only the samples still needed. */
final class RowReader {
  /** A table's times are rounded, so an end this far past the recording's is that end. */
  private static final double END_SLACK_SECONDS = 0.01;

  /** Receives one row's signal on the chosen sites, in order. */
  interface Listener {
    /** The next window, or null for one that a gap spoils. */
    void window(@Nullable Window window);

    /** The part of a block that lies in the row, counted from the block's start. */
    default void samples(SampleBlock block, int from, int to, Layout layout) {}

    /** Whether a row that reaches past the recording's end is the user's mistake. */
    default boolean needsWholeRow() {
      return true;
    }

    default boolean wantsMore() {
      return true;
    }
  }

  /**
   * What to do with one row.
   *
   * @param windowing null to cut no windows
   */
  record Job(Trial row, @Nullable Windowing windowing, Listener listener) {}

  private final Recording recording;
  private final int[] channels;
  private final Layout layout;
  private final SampleBuffer buffer;

  private RowReader(Recording recording, List<Site> sites) {
    Layout whole = recording.info().layout();
    this.recording = recording;
    this.channels = whole.channelsOf(sites);
    List<Channel> kept = Arrays.stream(channels).mapToObj(whole.channels()::get).toList();
    this.layout = new Layout(whole.rate(), kept, whole.mains());
    this.buffer = new SampleBuffer(layout);
  }

  /**
   * @param jobs for rows of one recording
   * @throws InputException naming a row that reaches past the recording's end
   */
  static RecordingInfo read(List<Job> jobs, List<Site> sites, Feedback feedback) {
    try (Recording recording = jobs.get(0).row().source().open(feedback)) {
      RowReader reader = new RowReader(recording, sites);
      for (Cursor cursor : reader.run(jobs)) {
        if (cursor.job.listener().needsWholeRow() && cursor.isPastTheEnd()) {
          throw pastTheEnd(cursor.job.row());
        }
      }
      return recording.info();
    }
  }

  /** Returns the rows that were still open at the recording's end. */
  private List<Cursor> run(List<Job> jobs) {
    List<Cursor> open = new ArrayList<>(jobs.stream().map(Cursor::new).toList());
    while (!open.isEmpty()) {
      long wanted = open.stream().mapToLong(Cursor::firstNeeded).min().orElseThrow();
      buffer.dropBefore(wanted);
      if (wanted > buffer.endSample()) {
        recording.skipTo(wanted);
      }
      SampleBlock whole = recording.next();
      if (whole == null) {
        break;
      }
      if (whole.length() > 0) {
        SampleBlock block = narrowed(whole);
        buffer.add(block);
        open.forEach(cursor -> cursor.advance(block));
        open.removeIf(Cursor::isDone);
      }
    }
    return open;
  }

  /** Only the chosen channels, so that a large cap costs no more than a headset. */
  private SampleBlock narrowed(SampleBlock block) {
    int length = block.length();
    int[] counts = new int[block.hasCounts() ? channels.length * length : 0];
    double[] values = new double[block.hasCounts() ? 0 : channels.length * length];
    boolean[] leadOff = new boolean[channels.length];
    for (int c = 0; c < channels.length; c++) {
      if (block.hasCounts()) {
        System.arraycopy(block.counts(), channels[c] * length, counts, c * length, length);
      } else {
        System.arraycopy(block.values(), channels[c] * length, values, c * length, length);
      }
      leadOff[c] = block.isLeadOff(channels[c]);
    }
    return new SampleBlock(block.firstSample(), block.time(), length, counts, values, leadOff);
  }

  /** Reads the recording again, since skipping may have jumped over its end. */
  private static InputException pastTheEnd(Trial row) {
    try (Recording recording = row.source().open(Feedback.NONE)) {
      long samples = 0;
      for (SampleBlock block = recording.next(); block != null; block = recording.next()) {
        samples = block.endSample();
      }
      double seconds = samples / recording.info().layout().rate();
      return new InputException(
          row.place()
              + (row.start() >= seconds || Double.isInfinite(row.end())
                  ? ": starts at " + Words.number(row.start())
                  : ": ends at " + Words.number(row.end()))
              + " s, past the end of "
              + row.source().name()
              + ", which is "
              + Words.number(seconds)
              + " s long");
    }
  }

  /** How far one row has been read. */
  private final class Cursor {
    private final Job job;
    private final long start;
    private final long end;
    private long nextWindow;

    Cursor(Job job) {
      this.job = job;
      this.start = layout.samples(job.row().start());
      this.end = layout.samples(job.row().end());
      this.nextWindow = start;
    }

    long firstNeeded() {
      long unread = Math.max(start, buffer.endSample());
      return job.windowing() == null ? unread : Math.min(unread, nextWindow);
    }

    void advance(SampleBlock block) {
      long from = Math.max(start, block.firstSample()) - block.firstSample();
      long upTo = Math.min(end, block.endSample());
      if (block.firstSample() + from < upTo) {
        job.listener().samples(block, (int) from, (int) (upTo - block.firstSample()), layout);
      }
      Windowing windowing = job.windowing();
      if (windowing != null) {
        int length = windowing.length(layout.rate());
        while (nextWindow <= upTo - length && job.listener().wantsMore()) {
          job.listener().window(buffer.window(nextWindow, length));
          nextWindow += windowing.hop(layout.rate());
        }
      }
    }

    boolean isDone() {
      return buffer.endSample() >= end || !job.listener().wantsMore();
    }

    boolean isPastTheEnd() {
      long slack = 1 + layout.samples(END_SLACK_SECONDS);
      return buffer.endSample() <= start
          || (Double.isFinite(job.row().end()) && buffer.endSample() < end - slack);
    }
  }
}
