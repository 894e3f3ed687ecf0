package org.affectstream.core.evaluation;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.evaluation.Calibrations.Calibration;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.model.Sha256;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.signal.Windowing;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;

/** Measures every window of a study, the recordings in parallel. No samples are kept. */
final class StudyLoader {
  private static final int FINGERPRINT_BYTES = 16;

  private final Study study;
  private final Measuring measuring;
  private final double leadInSeconds;
  private final Feedback feedback;
  private final Calibrations calibrations;

  /** Shape [the study's rows], baselines included. */
  private final MeasuredRow[] measured;

  /** Likewise, of the signal before each row. */
  private final MeasuredRow[] leadIns;

  private StudyLoader(Study study, Measuring measuring, double leadInSeconds, Feedback feedback) {
    this.leadInSeconds = leadInSeconds;
    this.leadIns = new MeasuredRow[study.rows().size()];
    this.study = study;
    this.measuring = measuring;
    this.feedback = feedback;
    this.calibrations = new Calibrations(study, measuring, feedback);
    this.measured = new MeasuredRow[study.rows().size()];
  }

  static MeasuredStudy load(Study study, Design design, Measuring measuring, Warnings warnings) {
    return load(study, design, measuring, 0, warnings);
  }

  /** Also measures up to that many seconds before each trial, for smoothing. */
  static MeasuredStudy load(
      Study study, Design design, Measuring measuring, double leadInSeconds, Warnings warnings) {
    MeasuredStudy measured =
        new StudyLoader(study, measuring, leadInSeconds, warnings).load(design);
    warnings.flush();
    return measured;
  }

  private MeasuredStudy load(Design design) {
    Map<RecordingSource, List<Integer>> rowsByRecording = new LinkedHashMap<>();
    for (int i = 0; i < measured.length; i++) {
      rowsByRecording
          .computeIfAbsent(study.rows().get(i).source(), unused -> new ArrayList<>())
          .add(i);
    }
    List<RecordingInfo> infos =
        Parallel.map(
            "Measuring recordings", List.copyOf(rowsByRecording.values()), feedback, this::read);
    int[] notBaselines =
        IntStream.range(0, measured.length)
            .filter(i -> !study.rows().get(i).isBaseline())
            .toArray();
    List<MeasuredRow> trials = Arrays.stream(notBaselines).mapToObj(i -> measured[i]).toList();
    MeasuredStudy result =
        new MeasuredStudy(
            design,
            measuring,
            Arrays.stream(notBaselines).mapToObj(i -> measured[i].withLeadIn(leadIns[i])).toList(),
            Rejection.summed(trials.stream().flatMap(row -> row.rejections().stream())),
            fingerprint(),
            infos.stream().anyMatch(RecordingInfo::simulated));
    checkEveryClassHasWindows(design, trials);
    warnOfLosses(result);
    warnOfCopies(design, trials);
    return result;
  }

  private RecordingInfo read(List<Integer> rows) {
    List<RowReader.Job> jobs = new ArrayList<>();
    List<Trial> recording = rows.stream().map(study.rows()::get).toList();
    Windowing windowing = measuring.windowing();
    for (int index : rows) {
      Trial row = study.rows().get(index);
      Calibration calibration = row.isBaseline() ? null : calibrations.of(row).orElse(null);
      MeasuredRow leadIn = new MeasuredRow(measuring, calibration);
      leadIns[index] = leadIn;
      measured[index] = new MeasuredRow(measuring, calibration);
      jobs.add(new RowReader.Job(row, row.isBaseline() ? null : windowing, measured[index]));
      if (calibration != null && leadInSeconds > 0) {
        LeadIn.of(row, recording, windowing, leadInSeconds)
            .ifPresent(before -> jobs.add(new RowReader.Job(before, windowing, leadIn.asLeadIn())));
      }
    }
    return RowReader.read(jobs, measuring.sites(), feedback);
  }

  /** Sorted, so that the order of the rows does not count. */
  private String fingerprint() {
    MessageDigest digest = Sha256.digest();
    IntStream.range(0, measured.length)
        .mapToObj(
            i -> {
              Trial row = study.rows().get(i);
              return Json.line(List.of(row.participant(), row.label(), measured[i].sampleHash()));
            })
        .sorted()
        .forEach(line -> digest.update(line.getBytes(StandardCharsets.UTF_8)));
    return HexFormat.of().formatHex(digest.digest(), 0, FINGERPRINT_BYTES);
  }

  private void checkEveryClassHasWindows(Design design, List<MeasuredRow> trials) {
    for (int[] rows : Design.grouped(design.allRows(), design.labelOf())) {
      List<MeasuredRow> ofClass = Arrays.stream(rows).mapToObj(trials::get).toList();
      if (ofClass.stream().allMatch(row -> row.windows().isEmpty())) {
        List<Rejection> rejected =
            Rejection.summed(ofClass.stream().flatMap(row -> row.rejections().stream()));
        throw new InputException(
            study.name()
                + ": the class '"
                + design.rows().get(rows[0]).label()
                + "' has no usable window: "
                + whyNone(rejected));
      }
    }
  }

  private String whyNone(List<Rejection> rejected) {
    if (rejected.isEmpty()) {
      return "its trials are shorter than the window of "
          + Words.number(measuring.windowing().seconds())
          + " s; give a shorter --window";
    }
    boolean atSites = rejected.stream().anyMatch(Rejection::isFaultOfASite);
    return "rejected were "
        + Rejection.text(rejected)
        + (atSites
            ? "; leave out a faulty site with --without-sites, or fill it in with --interpolate"
            : "");
  }

  private void warnOfLosses(MeasuredStudy result) {
    List<String> empty =
        Arrays.stream(result.design().allRows())
            .filter(row -> result.windowCount(row) == 0)
            .mapToObj(row -> result.design().rows().get(row).place())
            .toList();
    if (!empty.isEmpty()) {
      feedback.warn(
          "no usable window of "
              + Words.number(measuring.windowing().seconds())
              + " s in "
              + Words.count(empty.size(), "row")
              + ": "
              + Words.some(empty));
    }
  }

  /** A file copied under another name would put the same signal on both sides of a split. */
  private void warnOfCopies(Design design, List<MeasuredRow> trials) {
    Map<String, Trial> firstWithHash = new HashMap<>();
    List<String> copies = new ArrayList<>();
    for (int i = 0; i < trials.size(); i++) {
      Trial row = design.rows().get(i);
      Trial first = firstWithHash.putIfAbsent(trials.get(i).sampleHash(), row);
      if (first != null
          && !first.source().equals(row.source())
          && !trials.get(i).windows().isEmpty()) {
        copies.add(row.place() + " repeats " + first.place());
      }
    }
    if (!copies.isEmpty()) {
      feedback.warn(
          "different files hold the same samples, which flatters the scores: "
              + Words.some(copies));
    }
  }
}
