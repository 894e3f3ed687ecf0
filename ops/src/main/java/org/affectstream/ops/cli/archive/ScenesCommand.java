package org.affectstream.ops.cli.archive;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.affectstream.analysis.ArchivedModels;
import org.affectstream.analysis.scenes.SceneAnalysis;
import org.affectstream.analysis.scenes.SceneLine;
import org.affectstream.analysis.scenes.SceneOptions;
import org.affectstream.analysis.scenes.SceneTable;
import org.affectstream.analysis.table.TidyTable;
import org.affectstream.core.audience.Conclusions;
import org.affectstream.core.audience.Estimate;
import org.affectstream.core.audience.Findings;
import org.affectstream.core.audience.Measure;
import org.affectstream.core.audience.Scene;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.base.WholeFile;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelFile;
import org.affectstream.core.report.SceneReport;
import org.affectstream.ops.cli.common.ArchiveFlag;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.learning.Columns;
import org.affectstream.store.Archive;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "scenes",
    description = {
      "Compare the scenes that an audience saw: valence, asymmetry, band power and synchrony.",
      "A scene is a trial or a stimulus, over all who saw it, together or in separate sittings. It needs no model and no broker."
    },
    footer = {
      "  affect scenes --room studio --report studio.html --out studio.csv",
      "  affect scenes --from 2031-05-04 --by-label --json",
      "  affect scenes --room studio --model better.json"
    })
final class ScenesCommand extends Subcommand {
  private static final List<Measure> PRINTED =
      List.of(Measure.VALENCE, Measure.ASYMMETRY, Measure.SYNCHRONY);

  private static final int MOST_LEFT_OUT = 20;

  @Mixin private ArchiveFlag where;

  @Option(names = "--room", paramLabel = "NAME", description = "This room's sessions.")
  private @Nullable String room;

  @Mixin private SessionFlags which;

  @Option(
      names = "--model",
      paramLabel = "ID",
      description = "Recompute under this model: its id, the start of that, or its file.")
  private @Nullable String model;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "Of several archived models, use those with this name (default: valence).")
  private @Nullable String name;

  @Option(names = "--by-label", description = "Join trials by their label, not by their stimulus.")
  private boolean byLabel;

  @Option(
      names = "--simulated-sessions",
      description = "Use the simulated sessions, even though there are real ones.")
  private boolean simulated;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write the table, as .csv or .parquet.")
  private @Nullable Path out;

  @Option(names = "--report", paramLabel = "FILE", description = "Write the report, in HTML.")
  private @Nullable Path report;

  @Option(names = "--json", description = "Print one JSON object for each scene.")
  private boolean json;

  @Override
  public Integer call() {
    if (model != null && name != null) {
      throw new InputException(
          "--name chooses among archived results, so it cannot go with --model");
    }
    if (out != null && out.equals(report)) {
      throw new InputException("--out and --report name the same file");
    }
    Stream.ofNullable(out).forEach(TidyTable::check);
    Stream.ofNullable(report).forEach(WholeFile::checkWritable);
    Archive archive = where.open(terminal());
    SceneOptions options =
        new SceneOptions(
            room, model == null ? null : find(model, archive), name, byLabel, simulated);
    Findings findings = SceneAnalysis.of(archive, which.some(archive), options, terminal());
    Conclusions.cautions(findings)
        .forEach(each -> terminal().warn(each.lead() + " " + each.text()));
    findings.notes().forEach(terminal()::warn);
    if (json) {
      findings
          .scenes()
          .forEach(scene -> terminal().out().println(Json.line(SceneLine.of(scene, findings))));
    } else {
      print(findings);
    }
    if (out != null) {
      SceneTable.of(findings).write(out);
      terminal().say("Wrote " + out);
    }
    if (report != null) {
      WholeFile.write(report, SceneReport.html(findings).getBytes(StandardCharsets.UTF_8));
      terminal().say("Wrote " + report);
    }
    return 0;
  }

  private static Model find(String text, Archive archive) {
    return text.matches("[0-9a-f]+") && !Files.isRegularFile(Path.of(text))
        ? ArchivedModels.of(archive).find(text)
        : ModelFile.read(Path.of(text));
  }

  private void print(Findings findings) {
    Columns table =
        new Columns(1)
            .row("scene", "people", "coverage", "valence", "asymmetry", "synchrony", "corrected p");
    for (Scene scene : findings.scenes()) {
      List<String> cells = PRINTED.stream().map(measure -> cell(scene, measure)).toList();
      table.row(
          (scene.within() == null ? "" : "  ") + scene.name(),
          scene.people(),
          String.format(Locale.ROOT, "%d%%", (int) (100 * scene.coverage() + 1e-9)),
          cells.get(0),
          cells.get(1),
          cells.get(2),
          scene.test() == null ? null : scene.test().correctedP());
    }
    terminal().out().println(table);
    terminal().out().println();
    List<String> leftOut =
        findings.scenes().stream()
            .flatMap(
                scene ->
                    scene.leftOut().stream()
                        .map(
                            each ->
                                "Left out of %s in '%s': %s; %s."
                                    .formatted(
                                        each.of(), scene.name(), each.participant(), each.why())))
            .toList();
    Stream.concat(Conclusions.shown(findings).stream(), leftOut.stream().limit(MOST_LEFT_OUT))
        .forEach(line -> terminal().out().println(Columns.cell(line)));
    if (leftOut.size() > MOST_LEFT_OUT) {
      terminal().out().println("--out and --json list the others who were left out.");
    }
    terminal().out().flush();
  }

  private static String cell(Scene scene, Measure measure) {
    Estimate estimate = scene.estimate(measure);
    return estimate == null ? "-" : estimate.text(measure);
  }
}
