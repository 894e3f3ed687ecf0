package org.affectstream.core.evaluation;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.model.Cleaning;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.signal.Baseline;
import org.affectstream.core.signal.BaselineSearch;
import org.affectstream.core.signal.Oddities;
import org.affectstream.core.signal.Window;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.jspecify.annotations.Nullable;

/** Finds each trial's baseline, and from it the function that measures the trial's windows. */
final class Calibrations {
  /**
   * @param baselineOddities shape [the baseline's windows][oddities]; empty if none is needed
   * @param filled the channels that were dead in the baseline
   */
  record Calibration(
      Function<Window, double[]> measure, List<double[]> baselineOddities, BitSet filled) {}

  private final Study study;
  private final Measuring measuring;
  private final Feedback feedback;
  private final Map<List<Trial>, Optional<Calibration>> byBaselineRows = new ConcurrentHashMap<>();

  /**
   * @throws InputException if a baseline is needed and a participant has no row for one
   */
  Calibrations(Study study, Measuring measuring, Feedback feedback) {
    this.study = study;
    this.measuring = measuring;
    this.feedback = feedback;
    List<String> lacking =
        study.participants().stream().filter(name -> study.baselinesOf(name).isEmpty()).toList();
    if (measuring.needsBaseline() && !lacking.isEmpty()) {
      throw new InputException(
          study.name()
              + ": no row is labelled '"
              + Trial.BASELINE
              + "' for "
              + (study.hasBaselines() ? Words.some(lacking) : "any participant")
              + "; add one, or "
              + (measuring.cleaning() == Cleaning.NONE
                  ? "use --no-calibrate"
                  : "leave out --clean"));
    }
  }

  /**
   * By the baseline in the trial's own recording if there is one, else by the participant's. Empty
   * when neither has usable signal.
   */
  Optional<Calibration> of(Trial trial) {
    if (!measuring.needsBaseline()) {
      return Optional.of(new Calibration(measuring.function(null), List.of(), new BitSet()));
    }
    List<Trial> all = study.baselinesOf(trial.participant());
    List<Trial> own = all.stream().filter(row -> row.source().equals(trial.source())).toList();
    return from(own).or(() -> from(all));
  }

  private Optional<Calibration> from(List<Trial> rows) {
    return rows.isEmpty()
        ? Optional.empty()
        : byBaselineRows.computeIfAbsent(rows, this::calibrate);
  }

  private Optional<Calibration> calibrate(List<Trial> rows) {
    Search search = new Search();
    for (int i = 0; i < rows.size() && search.wantsMore(); i++) {
      if (i > 0 && !rows.get(i).source().equals(rows.get(i - 1).source())) {
        search.found.startNewRecording();
      }
      RowReader.Job job = new RowReader.Job(rows.get(i), BaselineSearch.PIECES, search);
      RowReader.read(List.of(job), measuring.sites(), feedback);
    }
    Baseline baseline = search.found.baseline();
    String whose = rows.get(0).place() + ": the baseline of " + rows.get(0).participant();
    if (!measuring.canUse(baseline)) {
      feedback.warn(whose + " has no whole window of usable signal");
      return Optional.empty();
    }
    if (!search.found.complete()) {
      feedback.warn(
          whose
              + " has "
              + search.found.secondsFound()
              + " s of usable signal; live, a model takes "
              + BaselineSearch.SECONDS_NEEDED);
    }
    List<double[]> oddities =
        baseline.windows(measuring.windowing()).stream()
            .map(window -> Oddities.of(window).sizes())
            .toList();
    return Optional.of(new Calibration(measuring.function(baseline), oddities, baseline.filled()));
  }

  private final class Search implements RowReader.Listener {
    private final BaselineSearch found =
        new BaselineSearch(measuring.sites().size(), measuring.mostFilled());
    private int secondsSearched;

    @Override
    public void window(@Nullable Window second) {
      secondsSearched++;
      if (second != null) {
        found.offer(second);
      }
    }

    @Override
    public boolean wantsMore() {
      return !found.complete() && secondsSearched < BaselineSearch.SECONDS_SEARCHED;
    }
  }
}
