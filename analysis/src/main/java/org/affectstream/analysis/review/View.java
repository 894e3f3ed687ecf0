package org.affectstream.analysis.review;

import java.util.List;
import org.affectstream.analysis.windows.BandWindow;
import org.affectstream.analysis.windows.ResultWindow;
import org.affectstream.core.base.InputException;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.jspecify.annotations.Nullable;

/**
 * All that the review page draws of one range. Its size does not grow with the range's length.
 *
 * @param channels the names of those shown
 * @param traces null for a range so long that only the amplitude is shown
 * @param notice empty, or why there is nothing to see
 */
public record View(
    double from,
    double to,
    List<String> channels,
    @Nullable Traces traces,
    BandCurves bands,
    ModelCurves model,
    @Nullable ModelCurves overlay,
    @Nullable ModelAgreement agreement,
    String notice) {
  public static final int CHANNELS_AT_ONCE = 8;

  /**
   * @param overlay a second model's results; null for none
   */
  public static View of(
      Range range,
      int firstChannel,
      List<BandWindow> bands,
      List<ResultWindow> results,
      @Nullable List<ResultWindow> overlay) {
    Layout layout = range.session().info().layout();
    if (firstChannel < 0 || firstChannel >= layout.channels().size()) {
      throw new InputException(
          "the first channel must be from 0 to "
              + (layout.channels().size() - 1)
              + ", got "
              + firstChannel);
    }
    List<String> channels =
        layout.channels().stream()
            .skip(firstChannel)
            .limit(CHANNELS_AT_ONCE)
            .map(Channel::name)
            .toList();
    Traces traces =
        range.to() - range.from() <= Traces.longestSeconds(layout)
            ? Traces.of(range, firstChannel, channels.size())
            : null;
    boolean any =
        traces != null
            ? traces.hasSignal()
            : bands.stream()
                .anyMatch(
                    w ->
                        w.endSample() > range.firstSample() && w.firstSample() < range.endSample());
    return new View(
        range.from(),
        range.to(),
        channels,
        traces,
        BandCurves.of(bands, range, firstChannel, channels.size(), traces == null),
        ModelCurves.of(results, range),
        overlay == null ? null : ModelCurves.of(overlay, range),
        overlay == null ? null : ModelAgreement.of(results, overlay, range),
        any ? "" : "There is no signal " + range + ".");
  }
}
