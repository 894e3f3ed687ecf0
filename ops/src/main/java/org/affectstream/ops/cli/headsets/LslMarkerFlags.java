package org.affectstream.ops.cli.headsets;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.core.base.InputException;
import org.affectstream.core.study.MarkerStudy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which LSL marker streams a live run follows, and which of their markers make trials. */
final class LslMarkerFlags {
  static final List<String> NAMES =
      List.of("--marker", "--from", "--to", "--valence", "--marker-stream");
  private static final String NONE = "none";

  @Option(
      names = "--marker",
      paramLabel = "CODE=LABEL",
      description =
          "An LSL marker's text, and the label of its trials. The label 'baseline' marks rest.")
  private List<String> markers = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "S",
      description = "Seconds from a marker to its trial's start (default: 0).")
  private @Nullable Double from;

  @Option(
      names = "--to",
      paramLabel = "S",
      description = "Seconds from a marker to its trial's end (default: up to the next marker).")
  private @Nullable Double to;

  @Option(
      names = "--valence",
      paramLabel = "LABEL=V",
      description = "A label's valence, from -1 to 1.")
  private Map<String, Double> valences = new LinkedHashMap<>();

  @Option(
      names = "--marker-stream",
      paramLabel = "NAME",
      description =
          "Take markers only from this LSL stream; may be repeated, or be none (default: all marker streams).")
  private List<String> streams = new ArrayList<>();

  MarkerStudy trials() {
    if (markers.isEmpty() && (from != null || to != null)) {
      throw new InputException("--from and --to go with --marker; --seconds limits a run");
    }
    if (streams.contains(NONE) && (streams.size() > 1 || !markers.isEmpty())) {
      throw new InputException(
          "--marker-stream none goes with no other stream, and with no --marker");
    }
    return new MarkerStudy(MarkerStudy.labelsOf(markers), valences, from == null ? 0 : from, to);
  }

  /** A run of serial devices follows marker streams only if it is asked to. */
  boolean followsMarkers(boolean anyLslHeadset) {
    return !streams.contains(NONE) && (anyLslHeadset || !markers.isEmpty() || !streams.isEmpty());
  }

  /** Empty for all marker streams. */
  List<String> streams() {
    return streams;
  }
}
