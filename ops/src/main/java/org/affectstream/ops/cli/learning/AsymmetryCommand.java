package org.affectstream.ops.cli.learning;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.base.Json;
import org.affectstream.core.evaluation.Asymmetry;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Named;
import org.affectstream.core.signal.Site;
import org.affectstream.ops.cli.common.Subcommand;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "asymmetry",
    description = {
      "Test, in each class, whether the left and the right of the head differ.",
      "Wilcoxon's signed-rank test of ln(left/right) against zero for each band and pair of sites,"
          + " Bonferroni-corrected: over windows, and over each participant's median."
    },
    footer = {
      "  affect asymmetry study.csv",
      "  affect asymmetry study.csv --calibrate --all",
      "  affect asymmetry study.csv --recipe alpha-asymmetry --target arousal --json"
    })
final class AsymmetryCommand extends Subcommand {
  @Option(
      names = "--recipe",
      paramLabel = "NAME",
      description = "wavelet-asymmetry (the default), frontal-asymmetry or alpha-asymmetry.")
  private String recipe = "wavelet-asymmetry";

  @Option(
      names = "--alpha",
      paramLabel = "P",
      description = "The chance of any false finding, over all tests (default: 0.05).")
  private double alpha = 0.05;

  @Option(
      names = "--calibrate",
      negatable = true,
      description = "Test the change from each participant's baseline (default: off).")
  private boolean calibrate;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description = "The study's column of classes (default: label).")
  private String target = TrainingSettings.DEFAULT_TARGET;

  @Option(
      names = "--window",
      paramLabel = "SECONDS",
      description = "A window's length (default: the recipe's own).")
  private @Nullable Double window;

  @Option(
      names = "--hop",
      paramLabel = "SECONDS",
      description = "From one window's start to the next (default: the recipe's own).")
  private @Nullable Double hop;

  @Option(
      names = "--sites",
      paramLabel = "SITE",
      split = ",",
      description = "The sites to use (default: all that the recordings share).")
  private List<String> sites = new ArrayList<>();

  @Option(names = "--all", description = "List every test, not only the significant ones.")
  private boolean all;

  @Option(names = "--json", description = "Print every test, as one JSON object.")
  private boolean json;

  @Mixin private StudyFlags source;

  @Override
  public Integer call() {
    TrainingSettings settings =
        TrainingSettings.builder()
            .recipe(Named.recipe(recipe))
            .calibrate(calibrate)
            .windowSeconds(window)
            .hopSeconds(hop)
            .sites(sites.isEmpty() ? null : sites.stream().map(Site::of).toList())
            .build();
    Asymmetry result =
        Asymmetry.of(source.study(target, false, terminal()), settings, alpha, terminal());
    terminal().out().println(json ? Json.line(result) : AsymmetryText.of(result, all));
    return 0;
  }
}
