package org.affectstream.core.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.affectstream.core.base.Json;

/** What SciPy and PyWavelets gave; made by src/test/python/recipes_reference.py. */
public final class RecipesReference {
  private static final JsonNode ROOT = read();

  private RecipesReference() {}

  public static JsonNode get(String name) {
    return ROOT.required(name);
  }

  public static double[] vector(JsonNode node) {
    return Json.MAPPER.convertValue(node, double[].class);
  }

  public static double[][] matrix(JsonNode node) {
    return Json.MAPPER.convertValue(node, double[][].class);
  }

  /** Asserts the same shape, and every entry within the tolerance. */
  public static void assertClose(double[][] actual, JsonNode expected, double tolerance) {
    assertThat(actual.length).isEqualTo(expected.size());
    for (int i = 0; i < actual.length; i++) {
      assertClose(actual[i], expected.get(i), tolerance);
    }
  }

  public static void assertClose(double[] actual, JsonNode expected, double tolerance) {
    assertThat(actual).containsExactly(vector(expected), within(tolerance));
  }

  private static JsonNode read() {
    try (InputStream in = RecipesReference.class.getResourceAsStream("/reference/recipes.json")) {
      return Json.MAPPER.readTree(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
