package org.affectstream.core.model;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.classifier.Classifier;
import org.affectstream.core.classifier.Classifiers;
import org.affectstream.core.classifier.Imported;
import org.affectstream.core.classifier.OnnxGraph;
import org.affectstream.core.classifier.OnnxPredictor;
import org.affectstream.core.classifier.Scaler;
import org.jspecify.annotations.Nullable;

/**
 * How to make a model of one of ours, which gives the features, and an ONNX classifier that was
 * trained on them.
 *
 * @param name null for the feature model's
 * @param classes in the order of the graph's outputs; empty to find that out
 * @param logits whether the outputs still need a softmax
 * @param trainedOn the people whom the classifier has seen, beside those of the feature model
 */
public record OnnxImport(
    @Nullable String name, List<String> classes, boolean logits, List<String> trainedOn) {
  private static final int HASH_BYTES = 16;

  /**
   * Checks the file, and runs it once.
   *
   * @throws InputException naming the file and what does not fit
   */
  public Model run(Path file, Model features, Feedback feedback) {
    if (features.regresses()) {
      throw new InputException(
          "--features names a model of a number, and only a classifier can be imported");
    }
    try {
      OnnxGraph graph = new OnnxGraph(read(file));
      int count = features.classes().size();
      List<Integer> inOrder = IntStream.range(0, count).boxed().toList();
      tryOut(new OnnxPredictor(graph, features.featureCount(), inOrder, logits), features);
      List<String> order = outputClasses(graph.labels(), features.classes(), feedback);
      List<Integer> outputs = features.classes().stream().map(order::indexOf).toList();
      return Model.of(
          content(
              features.content(),
              String.valueOf(file.getFileName()),
              new OnnxPredictor(graph, features.featureCount(), outputs, logits)));
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    }
  }

  /** It is not tempered, so that its probabilities stay those that its maker saw. */
  private ModelContent content(ModelContent base, String file, OnnxPredictor predictor) {
    byte[] hash = Sha256.digest().digest(Json.line(predictor).getBytes(StandardCharsets.UTF_8));
    Named<Classifier> classifier =
        new Named<>(
            Classifiers.IMPORTED.name(),
            new Imported(file, HexFormat.of().formatHex(hash, 0, HASH_BYTES)));
    TrainingData data = base.data();
    return new ModelContent(
        Objects.requireNonNullElse(name, base.name()),
        base.participant(),
        base.classes(),
        base.valences(),
        new TrainingData(
            data.study(),
            data.target(),
            Stream.concat(data.participants().stream(), trainedOn.stream()).distinct().toList(),
            data.recordings(),
            data.trials(),
            data.windows(),
            data.fingerprint(),
            data.simulated()),
        null,
        base.measuring(),
        new Learning(classifier, List.of(), false, 0, base.learning().numeric()),
        new Fitted(base.fitted().extractor(), Inputs.UNCHANGED, classifier, predictor),
        new Safeguards(null, base.safeguards().screen(), base.safeguards().smoothSeconds()));
  }

  /** On the training data's mean, if the feature model knows it, since zeros may be far off. */
  private void tryOut(OnnxPredictor predictor, Model features) {
    Scaler scaler = features.content().fitted().inputs().scaler();
    double[] row =
        scaler != null ? scaler.mean() : new Random(0).doubles(features.featureCount()).toArray();
    predictor.probabilities(row);
    if (logits && OnnxPredictor.areProbabilities(predictor.outputs(row))) {
      throw new InputException("gives probabilities already; leave out --logits");
    }
  }

  /** Our classes, in the order of the graph's outputs. */
  private List<String> outputClasses(List<String> labels, List<String> ours, Feedback feedback) {
    if (!classes.isEmpty()) {
      if (!isOrderOf(classes, ours)) {
        throw new InputException("--classes must name each of " + ours + " once, got " + classes);
      }
      if (isOrderOf(labels, ours) && !labels.equals(classes)) {
        throw new InputException("gives its classes as " + labels + "; leave out --classes");
      }
      return classes;
    }
    if (isOrderOf(labels, ours)) {
      return labels;
    }
    // The parts of an ensemble, and a label encoder, number the classes from 0.
    if (!labels.equals(IntStream.range(0, labels.size()).mapToObj(String::valueOf).toList())) {
      throw new InputException(
          "has the classes "
              + labels
              + ", and the feature model has "
              + ours
              + "; train both on one target, or say which is which with --classes");
    }
    if (sortDifferentlyAsNumbers(ours)) {
      throw new InputException(
          "does not name its classes, and "
              + ours
              + " may be sorted as text or as numbers; give --classes");
    }
    feedback.warn(
        "the ONNX file does not name its classes, so its outputs are taken as "
            + String.join(", ", ours)
            + "; --classes gives another order");
    return ours;
  }

  private static boolean isOrderOf(List<String> names, List<String> ours) {
    return names.size() == ours.size() && names.containsAll(ours);
  }

  private static boolean sortDifferentlyAsNumbers(List<String> names) {
    return names.stream().allMatch(each -> each.matches("-?\\d+(\\.\\d+)?"))
        && !names.stream()
            .sorted(Comparator.comparingDouble(Double::parseDouble))
            .toList()
            .equals(names);
  }

  private static byte[] read(Path file) {
    if (Files.isDirectory(file)) {
      throw new InputException("is a folder, not an ONNX file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(OnnxGraph.MOST_BYTES + 1);
    } catch (NoSuchFileException e) {
      throw new InputException("there is no such file", e);
    } catch (AccessDeniedException e) {
      throw new InputException("cannot be read: no permission", e);
    } catch (IOException e) {
      throw new InputException("cannot be read: " + e.getMessage(), e);
    }
  }
}
