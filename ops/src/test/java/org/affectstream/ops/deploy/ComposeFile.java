package org.affectstream.ops.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.base.Json;
import org.affectstream.core.testing.Checkout;
import org.yaml.snakeyaml.Yaml;

/** docker-compose.yml, with its anchors resolved. */
record ComposeFile(JsonNode services) {
  static ComposeFile read() throws IOException {
    Object tree = new Yaml().load(Files.readString(Checkout.root().resolve("docker-compose.yml")));
    return new ComposeFile(Json.MAPPER.valueToTree(tree).get("services"));
  }

  String image(String service) {
    return services.get(service).get("image").asText();
  }

  Map<String, String> environment(String service) {
    return services.get(service).get("environment").properties().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().asText()));
  }

  /** The services that run this project's image. */
  List<String> ours() {
    return services
        .propertyStream()
        .filter(service -> service.getValue().has("build"))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The arguments of each affect command that the service runs, in order. */
  List<List<String>> commands(String service) {
    List<String> words =
        services.get(service).get("command").valueStream().map(JsonNode::asText).toList();
    if (!services.get(service).has("entrypoint")) {
      return List.of(words);
    }
    return Stream.of(words.get(0).split(" && "))
        .map(line -> List.of(line.replaceFirst("^affect ", "").split(" ")))
        .toList();
  }
}
