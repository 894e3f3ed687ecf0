package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.affectstream.core.evaluation.Calibrations.Calibration;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.model.Preprocessing;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.Oddities;
import org.affectstream.core.signal.Quality;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.jspecify.annotations.Nullable;

/** Collects one row's measurements, its rejected windows and a hash of its samples. */
final class MeasuredRow implements RowReader.Listener {
  private static final long ODD_MULTIPLIER = 0x9E3779B97F4A7C15L;

  private final List<Site> sites;
  private final Preprocessing preprocessing;
  private final @Nullable Calibration calibration;
  private final List<MeasuredWindow> windows = new ArrayList<>();
  private final Map<String, Rejection> rejections = new TreeMap<>();

  /** One a channel, so that they do not depend on how the signal is cut into blocks. */
  private final long[] hashes;

  /**
   * @param calibration null when the row has no baseline to be measured against
   */
  MeasuredRow(Measuring measuring, @Nullable Calibration calibration) {
    this.sites = measuring.sites();
    this.preprocessing = measuring.preprocessing();
    this.calibration = calibration;
    this.hashes = new long[sites.size()];
  }

  @Override
  public void window(@Nullable Window recorded) {
    if (recorded == null) {
      reject(Rejection.GAP, List.of());
      return;
    }
    Window window =
        preprocessing.filled(recorded, calibration == null ? new BitSet() : calibration.filled());
    if (window == null) {
      Quality fault = recorded.fault();
      reject(
          fault.name(),
          IntStream.range(0, sites.size())
              .filter(c -> recorded.traces().get(c).fault() == fault)
              .mapToObj(sites::get)
              .toList());
    } else if (calibration == null) {
      reject(Rejection.NO_BASELINE, List.of());
    } else {
      Function<Window, double[]> measure = calibration.measure();
      preprocessing
          .objection(window)
          .ifPresentOrElse(
              objection -> reject(objection.cause(), objection.sites()),
              () -> keep(window, measure));
    }
  }

  private void keep(Window window, Function<Window, double[]> measure) {
    windows.add(
        new MeasuredWindow(
            window.firstSample() / window.rate(),
            Oddities.of(window).sizes(),
            measure.apply(window),
            !window.filled().isEmpty()));
  }

  /** All that is kept of the row, once it has been read. */
  RowWindows withLeadIn(MeasuredRow leadIn) {
    return new RowWindows(
        windows,
        leadIn.windows,
        calibration == null ? List.of() : calibration.baselineOddities(),
        rejections.values().stream().mapToInt(Rejection::windows).sum());
  }

  @Override
  public void samples(SampleBlock block, int from, int to, Layout layout) {
    for (int c = 0; c < hashes.length; c++) {
      Channel channel = layout.channels().get(c);
      long hash = hashes[c];
      for (int i = from; i < to; i++) {
        long bits = Double.doubleToLongBits(channel.microvolts(block.stored(c, i)));
        hash = Long.rotateLeft((hash ^ bits) * ODD_MULTIPLIER, 29);
      }
      hashes[c] = hash;
    }
  }

  List<MeasuredWindow> windows() {
    return windows;
  }

  /** Takes windows only, so that it adds nothing to the hash. */
  RowReader.Listener asLeadIn() {
    return new RowReader.Listener() {
      @Override
      public void window(@Nullable Window window) {
        MeasuredRow.this.window(window);
      }

      @Override
      public boolean needsWholeRow() {
        return false;
      }
    };
  }

  Collection<Rejection> rejections() {
    return rejections.values();
  }

  String sampleHash() {
    return Arrays.toString(hashes);
  }

  private void reject(String cause, List<Site> at) {
    rejections.merge(cause, new Rejection(cause, 1, at), Rejection::plus);
  }
}
