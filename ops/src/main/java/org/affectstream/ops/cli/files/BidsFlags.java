package org.affectstream.ops.cli.files;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.core.base.InputException;
import org.affectstream.core.study.MarkerStudy;
import org.affectstream.core.study.bids.BidsChoice;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code import bids}, which say what in the dataset's tables is what. */
final class BidsFlags {
  @Option(
      names = "--label",
      paramLabel = "COLUMN",
      description =
          "BIDS: the column of the classes, such as trial_type. With task, ses or a column of participants.tsv, each recording is one trial.")
  private String label = "";

  @Option(
      names = "--marker",
      paramLabel = "VALUE=LABEL",
      description =
          "BIDS: a value of that column, and the label of its trials (default: every value is its own label).")
  private List<String> markers = new ArrayList<>();

  @Option(
      names = "--baseline",
      paramLabel = "[COLUMN=]VALUE",
      description = "BIDS: the events or recordings that are rest, such as fixation or task=rest.")
  private List<String> baselines = new ArrayList<>();

  @Option(
      names = "--rating",
      paramLabel = "COLUMN",
      split = ",",
      description = "BIDS: a column to copy into the study, as COLUMN_rating.")
  private List<String> ratings = new ArrayList<>();

  @Option(
      names = "--where",
      paramLabel = "COLUMN=VALUE",
      description = "BIDS: only such trials, such as task=films.")
  private List<String> filters = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "S",
      description = "BIDS: seconds from an event to its trial's start (default: 0).")
  private double from;

  @Option(
      names = "--to",
      paramLabel = "S",
      description =
          "BIDS: seconds from an event to its trial's end (default: its duration, or else up to the next event).")
  private @Nullable Double to;

  @Option(
      names = "--valence",
      paramLabel = "LABEL=V",
      description = "BIDS: a label's valence, from -1 to 1.")
  private Map<String, Double> valences = new LinkedHashMap<>();

  /** Whether they say what the trials are. */
  boolean chooseTrials() {
    return !label.isEmpty() || !ratings.isEmpty();
  }

  boolean anyGiven() {
    return chooseTrials()
        || !markers.isEmpty()
        || !baselines.isEmpty()
        || !filters.isEmpty()
        || !valences.isEmpty()
        || from != 0
        || to != null;
  }

  BidsChoice choice() {
    if (label.isEmpty() && !markers.isEmpty()) {
      throw new InputException("--marker needs --label, to say which column has its values");
    }
    return new BidsChoice(
        label,
        new MarkerStudy(MarkerStudy.labelsOf(markers), Map.of(), from, to),
        valences,
        baselines.stream().map(text -> BidsChoice.Condition.of(text, label, "--baseline")).toList(),
        filters.stream().map(text -> BidsChoice.Condition.of(text, "", "--where")).toList(),
        ratings);
  }
}
