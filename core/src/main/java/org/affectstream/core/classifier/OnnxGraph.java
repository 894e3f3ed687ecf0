package org.affectstream.core.classifier;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * An ONNX file that is known to stand alone: it reads no other file, and has only standard
 * operators. The field numbers are those of the standard's onnx.proto.
 */
public final class OnnxGraph {
  /** In base64, this leaves room for the rest of a model file. */
  public static final int MOST_BYTES = 64 << 20;

  private static final Set<String> STANDARD_DOMAINS = Set.of("", "ai.onnx", "ai.onnx.ml");
  private static final int MOST_NESTING = 32;

  private static final int MODEL_GRAPH = 7;
  private static final int MODEL_FUNCTION = 25;
  private static final int GRAPH_NODE = 1;
  private static final int GRAPH_TENSOR = 5;
  private static final int GRAPH_SPARSE = 15;
  private static final int NODE_OPERATOR = 4;
  private static final int NODE_ATTRIBUTE = 5;
  private static final int NODE_DOMAIN = 7;
  private static final int ATTRIBUTE_NAME = 1;
  private static final int ATTRIBUTE_INTEGERS = 8;
  private static final int ATTRIBUTE_TEXTS = 9;
  private static final Set<Integer> ATTRIBUTE_TENSORS = Set.of(5, 10);
  private static final Set<Integer> ATTRIBUTE_GRAPHS = Set.of(6, 11);
  private static final Set<Integer> ATTRIBUTE_SPARSE = Set.of(22, 23);
  private static final Set<Integer> SPARSE_TENSORS = Set.of(1, 2);
  private static final int TENSOR_NAME = 8;
  private static final int TENSOR_EXTERNAL_DATA = 13;
  private static final int TENSOR_LOCATION = 14;

  private final byte[] bytes;
  private List<String> labels = List.of();

  /**
   * @param bytes kept, not copied
   * @throws InputException with a phrase that follows the file's name
   */
  public OnnxGraph(byte[] bytes) {
    this.bytes = bytes;
    Check.that(
        bytes.length <= MOST_BYTES,
        "is larger than an ONNX file may be (" + (MOST_BYTES >> 20) + " MiB)");
    Protobuf model = new Protobuf(ByteBuffer.wrap(bytes), Set.of(MODEL_GRAPH, MODEL_FUNCTION));
    if (model.all(MODEL_GRAPH).isEmpty()) {
      throw Protobuf.damaged();
    }
    Check.that(
        model.all(MODEL_FUNCTION).isEmpty(),
        "defines custom operators of its own; expand them with onnx.inliner.inline_local_functions");
    model.all(MODEL_GRAPH).forEach(graph -> visitGraph(graph, 0));
  }

  /** The classes that its last classifying node names, in order; empty if none does. */
  public List<String> labels() {
    return labels;
  }

  byte[] bytes() {
    return bytes;
  }

  private void visitGraph(ByteBuffer encoded, int depth) {
    Check.that(depth <= MOST_NESTING, "nests graphs more than " + MOST_NESTING + " deep");
    Protobuf graph = new Protobuf(encoded, Set.of(GRAPH_NODE, GRAPH_TENSOR, GRAPH_SPARSE));
    graph.all(GRAPH_TENSOR).forEach(OnnxGraph::checkTensor);
    graph.all(GRAPH_SPARSE).forEach(OnnxGraph::checkSparse);
    for (ByteBuffer each : graph.all(GRAPH_NODE)) {
      Protobuf node = new Protobuf(each, Set.of(NODE_OPERATOR, NODE_ATTRIBUTE, NODE_DOMAIN));
      Check.that(
          STANDARD_DOMAINS.contains(node.text(NODE_DOMAIN)),
          "uses the custom operator "
              + node.text(NODE_DOMAIN)
              + "."
              + node.text(NODE_OPERATOR)
              + "; only those of ai.onnx and ai.onnx.ml are run");
      node.all(NODE_ATTRIBUTE).forEach(attribute -> visitAttribute(attribute, depth));
    }
  }

  private void visitAttribute(ByteBuffer encoded, int depth) {
    within(encoded, ATTRIBUTE_TENSORS).forEach(OnnxGraph::checkTensor);
    within(encoded, ATTRIBUTE_SPARSE).forEach(OnnxGraph::checkSparse);
    within(encoded, ATTRIBUTE_GRAPHS).forEach(graph -> visitGraph(graph, depth + 1));
    String name = new Protobuf(encoded, Set.of(ATTRIBUTE_NAME)).text(ATTRIBUTE_NAME);
    if (depth == 0 && name.startsWith("classlabels_")) {
      Protobuf values = new Protobuf(encoded, Set.of(ATTRIBUTE_INTEGERS, ATTRIBUTE_TEXTS));
      labels =
          Stream.concat(
                  values.texts(ATTRIBUTE_TEXTS).stream(),
                  values.integers(ATTRIBUTE_INTEGERS).stream().map(String::valueOf))
              .toList();
    }
  }

  private static void checkSparse(ByteBuffer encoded) {
    within(encoded, SPARSE_TENSORS).forEach(OnnxGraph::checkTensor);
  }

  private static void checkTensor(ByteBuffer encoded) {
    Protobuf tensor =
        new Protobuf(encoded, Set.of(TENSOR_NAME, TENSOR_EXTERNAL_DATA, TENSOR_LOCATION));
    Check.that(
        tensor.all(TENSOR_EXTERNAL_DATA).isEmpty()
            && tensor.integers(TENSOR_LOCATION).stream().allMatch(location -> location == 0),
        "keeps '"
            + tensor.text(TENSOR_NAME)
            + "' as external data, in another file; save it as one file, in PyTorch with external_data=False");
  }

  private static List<ByteBuffer> within(ByteBuffer encoded, Set<Integer> numbers) {
    Protobuf message = new Protobuf(encoded, numbers);
    return numbers.stream().flatMap(number -> message.all(number).stream()).toList();
  }
}
