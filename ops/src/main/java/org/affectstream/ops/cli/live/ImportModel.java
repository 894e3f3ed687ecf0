package org.affectstream.ops.cli.live;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.affectstream.core.base.Json;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelContent;
import org.affectstream.core.model.ModelFile;
import org.affectstream.core.model.OnnxImport;
import org.affectstream.ops.cli.common.ClientFlags;
import org.affectstream.ops.cli.common.OutputFiles;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.models.ModelCatalog;
import org.affectstream.schemas.ClientSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description = {
      "Make a model from a classifier of your own, saved as ONNX.",
      "Train it on the table that 'affect features STUDY --model MODEL' writes. With --out, this needs no broker; without, the model is published."
    },
    footer = {
      "  affect models import forest.onnx --features bands.model --out forest.model",
      "  affect models import net.onnx --features bands.model --logits --classes sad,glad --activate"
    })
final class ImportModel extends Subcommand {
  private record Outcome(
      String id,
      String name,
      @Nullable String participant,
      List<String> classes,
      @Nullable String file,
      boolean published,
      boolean activated) {}

  @Parameters(paramLabel = "FILE.onnx", description = "From skl2onnx or torch.onnx.export.")
  private Path file;

  @Option(
      names = "--features",
      required = true,
      paramLabel = "MODEL",
      description =
          "The model whose features it was trained on: its file, or a published one's id.")
  private String features = "";

  @Option(names = "--out", paramLabel = "FILE", description = "The model file to write.")
  private @Nullable Path out;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "What the model is for (default: as the feature model).")
  private @Nullable String name;

  @Option(
      names = "--classes",
      paramLabel = "CLASS",
      split = ",",
      description =
          "The classes in the order of its outputs (default: as it says, or else sorted).")
  private List<String> classes = new ArrayList<>();

  @Option(names = "--logits", description = "Its outputs need a softmax, as is usual in PyTorch.")
  private boolean logits;

  @Option(
      names = "--trained-on",
      paramLabel = "ID",
      split = ",",
      description =
          "People whom it has seen, beside the feature model's. It is never scored on them.")
  private List<String> trainedOn = new ArrayList<>();

  @Option(names = "--activate", description = "Publish it and put it to use, without the gate.")
  private boolean activate;

  @Option(names = "--json", description = "One JSON object.")
  private boolean json;

  @Mixin private ClientFlags client;

  @Override
  public Integer call() {
    if (name != null) {
      ModelContent.checkName(name);
    }
    if (out != null) {
      OutputFiles.check(out, Stream.of(file.toString(), features), "the import");
    }
    Model model =
        new OnnxImport(name, stripped(classes), logits, stripped(trainedOn))
            .run(file, featureModel(), terminal());
    if (out != null) {
      ModelFile.write(out, model);
      terminal().say("Saved as " + out + ".");
    }
    boolean publishes = out == null || activate;
    if (publishes) {
      PublishModel.send(model, activate, client.settings(), terminal());
    }
    Outcome outcome =
        new Outcome(
            model.id(),
            model.name(),
            model.participant(),
            model.classes(),
            out == null ? null : out.toString(),
            publishes,
            activate);
    terminal().out().println(json ? Json.line(outcome) : model.id());
    terminal().out().flush();
    if (publishes) {
      terminal().say(PublishModel.inWords(model, activate));
    } else {
      terminal()
          .say(
              "It is untested. 'affect evaluate STUDY --model "
                  + out
                  + "' scores it on new people.");
    }
    return 0;
  }

  private Model featureModel() {
    if (!features.matches("[0-9a-f]+") || Files.exists(Path.of(features))) {
      return ModelFile.read(Path.of(features));
    }
    ClientSettings settings = client.settings();
    Cluster.prepare(settings);
    return ModelCatalog.read(settings).find(features);
  }

  private static List<String> stripped(List<String> words) {
    return words.stream().map(String::strip).toList();
  }
}
