package org.affectstream.core.classifier;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.affectstream.core.base.Failures;
import org.affectstream.core.base.InputException;
import org.jspecify.annotations.Nullable;

/**
 * A classifier that was trained elsewhere, and is run by ONNX Runtime. It can be read, checked and
 * passed on without that optional jar; only classifying needs it.
 */
@JsonPropertyOrder({"features", "outputOfClass", "logits", "graph"})
public final class OnnxPredictor implements Predictor {
  /** How far its probabilities may move between processors, which sum floats in other orders. */
  public static final double TOLERANCE = 1e-5;

  private static final String ABSENT =
      "ONNX Runtime is not installed; put onnxruntime-1.22.0.jar into affectstream's lib folder, as docs/analysis.md shows, and start again";
  private static final double SUM_TOLERANCE = 1e-3;

  /** JSON readers limit the length of one string. */
  private static final int PIECE_BYTES = 1 << 20;

  private final OnnxGraph graph;
  private final int features;
  private final List<Integer> outputOfClass;
  private final boolean logits;
  private @Nullable OnnxSession session;
  private @Nullable String obstacle;

  /**
   * @param outputOfClass shape [classes]: where each one stands among the graph's outputs
   * @param logits whether the outputs still need a softmax
   */
  public OnnxPredictor(OnnxGraph graph, int features, List<Integer> outputOfClass, boolean logits) {
    this.graph = graph;
    this.features = features;
    this.outputOfClass = List.copyOf(outputOfClass);
    this.logits = logits;
    Check.that(
        outputOfClass.stream()
            .sorted()
            .toList()
            .equals(IntStream.range(0, outputOfClass.size()).boxed().toList()),
        "each class needs an output of its own, got " + outputOfClass);
  }

  @JsonCreator
  static OnnxPredictor read(
      @JsonProperty("features") int features,
      @JsonProperty("outputOfClass") List<Integer> outputOfClass,
      @JsonProperty("logits") boolean logits,
      @JsonProperty("graph") List<byte[]> pieces) {
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    pieces.forEach(whole::writeBytes);
    return new OnnxPredictor(new OnnxGraph(whole.toByteArray()), features, outputOfClass, logits);
  }

  @JsonProperty("features")
  public int features() {
    return features;
  }

  @JsonProperty("outputOfClass")
  public List<Integer> outputOfClass() {
    return outputOfClass;
  }

  @JsonProperty("logits")
  public boolean logits() {
    return logits;
  }

  @JsonProperty("graph")
  List<byte[]> pieces() {
    byte[] bytes = graph.bytes();
    return IntStream.iterate(0, from -> from < bytes.length, from -> from + PIECE_BYTES)
        .mapToObj(
            from -> Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + PIECE_BYTES)))
        .toList();
  }

  /** Why this process cannot run it, if it cannot. The first call loads it. */
  public synchronized Optional<String> obstacle() {
    if (session == null && obstacle == null) {
      try {
        Class.forName("ai.onnxruntime.OrtSession", false, OnnxPredictor.class.getClassLoader());
        session = new OnnxSession(graph, features);
      } catch (ClassNotFoundException e) {
        obstacle = ABSENT;
      } catch (InputException e) {
        obstacle = e.getMessage();
      } catch (LinkageError | RuntimeException e) {
        obstacle = "ONNX Runtime does not start on this computer: " + Failures.describe(e);
      }
    }
    return Optional.ofNullable(obstacle);
  }

  /** Shape [the graph's outputs], as it gives them. */
  public double[] outputs(double[] row) {
    Check.length("ONNX classifier: the features", row.length, features);
    return loaded().run(row);
  }

  @Override
  public double[] probabilities(double[] row) {
    double[] outputs = outputs(row);
    Check.that(
        outputs.length == outputOfClass.size(),
        "gives "
            + outputs.length
            + " per row, and needs to give a number for each of "
            + outputOfClass.size()
            + " classes");
    double[] ordered = outputOfClass.stream().mapToDouble(index -> outputs[index]).toArray();
    if (logits) {
      return Probabilities.softmax(ordered);
    }
    if (!areProbabilities(outputs)) {
      throw new InputException(
          "gives "
              + Arrays.toString(outputs)
              + ", which are not probabilities; if they are logits, import it with --logits");
    }
    // Rounding in floats leaves a forest's smallest share a little below 0.
    return Probabilities.normalised(Arrays.stream(ordered).map(p -> Math.max(0, p)).toArray());
  }

  /** Whether they are from 0 to 1 and sum to 1, but for rounding. */
  public static boolean areProbabilities(double[] outputs) {
    return Arrays.stream(outputs).allMatch(p -> p >= -SUM_TOLERANCE)
        && Math.abs(Vectors.sum(outputs) - 1) <= SUM_TOLERANCE;
  }

  private synchronized OnnxSession loaded() {
    Optional<String> why = obstacle();
    if (why.isPresent()) {
      throw new InputException(why.get());
    }
    return Objects.requireNonNull(session);
  }
}
