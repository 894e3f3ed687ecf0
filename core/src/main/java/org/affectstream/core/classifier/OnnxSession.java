package org.affectstream.core.classifier;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxMap;
import ai.onnxruntime.OnnxSequence;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OnnxValue;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.SequenceInfo;
import ai.onnxruntime.TensorInfo;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.affectstream.core.base.InputException;

/**
 * A graph loaded into ONNX Runtime. This is the only class that needs the optional jar, so nothing
 * else may name a type of it. Any thread may use it.
 */
final class OnnxSession {
  private static final Cleaner CLEANER = Cleaner.create();
  private static final Set<OnnxJavaType> REAL = Set.of(OnnxJavaType.FLOAT, OnnxJavaType.DOUBLE);

  private final OrtEnvironment environment =
      OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
  private final OrtSession session;
  private final List<String> labels;
  private final String input;
  private final boolean takesDoubles;
  private final long[] shape;
  private final String output;

  /**
   * @throws InputException unless it takes one row of that many features
   */
  OnnxSession(OnnxGraph graph, int features) {
    labels = graph.labels();
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      environment.setTelemetry(false);
      // With one thread, sums have a fixed order. Higher levels rewrite a graph to suit the CPU.
      options.setIntraOpNumThreads(1);
      options.setOptimizationLevel(OrtSession.SessionOptions.OptLevel.BASIC_OPT);
      session = environment.createSession(graph.bytes(), options);
      CLEANER.register(this, closing(session));
      Map<String, NodeInfo> inputs = session.getInputInfo();
      Check.that(
          inputs.size() == 1,
          "has " + inputs.size() + " inputs, and must have one, of shape [N, " + features + "]");
      NodeInfo only = inputs.values().iterator().next();
      if (!(only.getInfo() instanceof TensorInfo tensor) || !REAL.contains(tensor.type)) {
        throw new InputException("its input '" + only.getName() + "' must take floats or doubles");
      }
      input = only.getName();
      takesDoubles = tensor.type == OnnxJavaType.DOUBLE;
      shape = oneRow(tensor.getShape(), features);
      output = outputAmong(session.getOutputInfo().values());
    } catch (OrtException e) {
      throw new InputException("ONNX Runtime cannot load it: " + reason(e), e);
    }
  }

  /** Shape [outputs], in the graph's own order, from features of shape [columns]. */
  double[] run(double[] features) {
    try (OnnxTensor row = tensorOf(features);
        OrtSession.Result result = session.run(Map.of(input, row), Set.of(output))) {
      return result.get(0) instanceof OnnxSequence maps
          ? numbersOf(maps)
          : numbersOf((OnnxTensor) result.get(0));
    } catch (OrtException e) {
      throw new InputException(
          "fails on a row of " + features.length + " features: " + reason(e), e);
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  private OnnxTensor tensorOf(double[] features) throws OrtException {
    if (takesDoubles) {
      return OnnxTensor.createTensor(environment, DoubleBuffer.wrap(features), shape);
    }
    float[] floats = new float[features.length];
    for (int i = 0; i < floats.length; i++) {
      floats[i] = (float) features[i];
    }
    return OnnxTensor.createTensor(environment, FloatBuffer.wrap(floats), shape);
  }

  private static double[] numbersOf(OnnxTensor tensor) {
    if (tensor.getInfo().type == OnnxJavaType.DOUBLE) {
      DoubleBuffer doubles = tensor.getDoubleBuffer();
      return IntStream.range(0, doubles.remaining()).mapToDouble(doubles::get).toArray();
    }
    FloatBuffer floats = tensor.getFloatBuffer();
    return IntStream.range(0, floats.remaining()).mapToDouble(floats::get).toArray();
  }

  /** By default, skl2onnx gives a map from class to probability for each row. */
  private double[] numbersOf(OnnxSequence sequence) throws OrtException {
    List<? extends OnnxValue> rows = sequence.getValue();
    try {
      Map<String, Double> byLabel = new HashMap<>();
      for (OnnxValue row : rows) {
        ((OnnxMap) row)
            .getValue()
            .forEach(
                (label, value) -> byLabel.put(label.toString(), ((Number) value).doubleValue()));
      }
      return labels.stream()
          .mapToDouble(label -> byLabel.getOrDefault(label, Double.NaN))
          .toArray();
    } finally {
      rows.forEach(OnnxValue::close);
    }
  }

  /** A size that the graph leaves open is negative. */
  private static long[] oneRow(long[] declared, int features) {
    long[] row = declared.length == 1 ? new long[] {features} : new long[] {1, features};
    Check.that(
        declared.length <= row.length
            && IntStream.range(0, declared.length)
                .allMatch(axis -> declared[axis] < 0 || declared[axis] == row[axis]),
        "its input has the shape "
            + Arrays.toString(declared).replace("-1", "N")
            + ", but the feature model gives [N, "
            + features
            + "], one row at a time; train on all the table's columns after 'truth', in their order");
    return row;
  }

  private static String outputAmong(Collection<NodeInfo> outputs) {
    List<String> numeric =
        outputs.stream()
            .filter(
                each ->
                    (each.getInfo() instanceof TensorInfo tensor && REAL.contains(tensor.type))
                        || (each.getInfo() instanceof SequenceInfo list && list.isSequenceOfMaps()))
            .map(NodeInfo::getName)
            .toList();
    List<String> chosen =
        numeric.size() == 1
            ? numeric
            : numeric.stream()
                .filter(name -> name.toLowerCase(Locale.ROOT).contains("prob"))
                .toList();
    Check.that(
        chosen.size() == 1,
        "needs one output of floats, or one that is called 'probabilities', but has "
            + outputs.stream().map(NodeInfo::getName).toList());
    return chosen.get(0);
  }

  private static String reason(OrtException e) {
    return String.valueOf(e.getMessage())
        .replaceFirst("^Error code - \\w+ - message: ", "")
        .replaceAll("\\s+", " ")
        .strip();
  }

  private static Runnable closing(OrtSession session) {
    return () -> {
      try {
        session.close();
      } catch (OrtException e) {
        throw new IllegalStateException("an ONNX session could not be freed", e);
      }
    };
  }
}
