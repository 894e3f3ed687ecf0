package org.affectstream.ops.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.affectstream.core.base.Json;
import org.affectstream.ops.cli.Affect;
import org.affectstream.ops.cli.common.Terminal;

/** What one run of the command line gave. */
public record Cli(int exit, String out, String err) {
  /** Runs it in this JVM. Paths and numbers may be passed as they are. */
  public static Cli run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    Terminal terminal = new Terminal(new PrintWriter(out), new PrintWriter(err), false);
    int exit =
        Affect.run(terminal, Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
    return new Cli(exit, out.toString(), err.toString());
  }

  /** Runs it, and fails the test unless it exits with 0. */
  public static Cli ok(Object... arguments) {
    Cli result = run(arguments);
    assertThat(result.exit()).as(result.err()).isZero();
    return result;
  }

  /** Runs it, checks that it was a clean refusal of bad input, and returns the message. */
  public static String refusal(Object... arguments) {
    Cli result = run(arguments);
    assertThat(result.exit()).as(result.err()).isEqualTo(2);
    assertThat(result.err()).doesNotContain("\tat ", "Exception");
    return result.err();
  }

  /** The command line as a process of its own, ready to start. */
  public static ProcessBuilder process(Object... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx1g"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Affect.class.getName()));
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    return new ProcessBuilder(command);
  }

  public JsonNode json() {
    return parse(out);
  }

  /** One object for each line of output. */
  public List<JsonNode> events() {
    return out.lines().map(Cli::parse).toList();
  }

  private static JsonNode parse(String text) {
    try {
      return Json.MAPPER.readTree(text);
    } catch (JsonProcessingException e) {
      throw new AssertionError("not JSON: " + text, e);
    }
  }
}
