package org.affectstream.ops.registry;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.base.Json;
import org.apache.avro.Schema;

/** The part of Confluent's REST API that serializers use, for Avro schemas. */
final class RegistryApi {
  private static final int SUBJECT_LENGTH = 500;

  /** A request. Its arguments are the parts of the path that stand at the route's stars. */
  private record Call(List<String> arguments, String query, JsonNode body) {
    String subject() {
      String subject = arguments.isEmpty() ? SchemaStore.GLOBAL : arguments.get(0);
      if (subject.length() > SUBJECT_LENGTH || subject.chars().anyMatch(Character::isISOControl)) {
        throw new RegistryError(
            42208,
            "A subject has at most " + SUBJECT_LENGTH + " characters, and no control characters");
      }
      return subject;
    }

    /** Empty if the query does not have it. */
    String parameter(String name) {
      return Stream.of(query.split("&"))
          .filter(pair -> pair.startsWith(name + "="))
          .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), StandardCharsets.UTF_8))
          .findFirst()
          .orElse("");
    }

    /** Clients ask for all contexts with ":*:", and there is only the default one. */
    boolean wants(String subject) {
      return subject.startsWith(parameter("subjectPrefix").replaceFirst("^:[*.]:", ""));
    }

    <T> List<T> page(Stream<T> all) {
      return all.skip(number("offset", 0)).limit(number("limit", Integer.MAX_VALUE)).toList();
    }

    private int number(String name, int fallback) {
      String text = parameter(name);
      return text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : fallback;
    }
  }

  private record SubjectVersion(String subject, int version) {}

  private record Route(Pattern request, Function<Call, Object> answer) {}

  private final SchemaStore store;
  private final List<Route> routes;

  RegistryApi(SchemaStore store) {
    this.store = store;
    this.routes =
        List.of(
            route("GET ", call -> Map.of()),
            route(
                "GET /subjects", call -> call.page(store.subjects().stream().filter(call::wants))),
            route("POST /subjects/*", call -> store.lookUp(call.subject(), schemaIn(call))),
            route(
                "GET /subjects/*/versions",
                call -> IntStream.rangeClosed(1, store.versionCount(call.subject())).toArray()),
            route(
                "POST /subjects/*/versions",
                call -> store.register(call.subject(), schemaIn(call))),
            route("GET /subjects/*/versions/*", this::version),
            route("GET /subjects/*/versions/*/schema", call -> tree(version(call).schema())),
            route("GET /schemas", this::schemas),
            route("GET /schemas/types", call -> List.of("AVRO")),
            route("GET /schemas/ids/*", call -> Map.of("schema", schemaWithId(call))),
            route("GET /schemas/ids/*/schema", call -> tree(schemaWithId(call))),
            route(
                "GET /schemas/ids/*/versions",
                call ->
                    usesOfId(call)
                        .map(use -> new SubjectVersion(use.subject(), use.version()))
                        .toList()),
            route(
                "GET /schemas/ids/*/subjects",
                call -> usesOfId(call).map(SchemaStore.Version::subject).toList()),
            route(
                "POST /compatibility/subjects/*/versions",
                call -> verdict(store.faults(call.subject(), schemaIn(call)))),
            route("POST /compatibility/subjects/*/versions/*", this::compatibleWithVersion),
            route("GET /config", this::level),
            route("GET /config/*", this::level),
            route("PUT /config", this::setLevel),
            route("PUT /config/*", this::setLevel),
            route("GET /associations/resources/*/*", call -> List.of()));
  }

  /** The body of a 200 response; any other is a {@link RegistryError}. */
  Object answer(String method, URI uri, JsonNode body) {
    String request = method + " " + uri.getRawPath().replaceFirst("/$", "");
    for (Route route : routes) {
      Matcher match = route.request().matcher(request);
      if (match.matches()) {
        List<String> arguments =
            IntStream.rangeClosed(1, match.groupCount())
                .mapToObj(group -> URI.create("/" + match.group(group)).getPath().substring(1))
                .toList();
        return route.answer().apply(new Call(arguments, String.valueOf(uri.getRawQuery()), body));
      }
    }
    throw new RegistryError(404, "The embedded registry has no such call");
  }

  private static Route route(String request, Function<Call, Object> answer) {
    return new Route(Pattern.compile(request.replace("*", "([^/]+)")), answer);
  }

  private SchemaStore.Version version(Call call) {
    String version = call.arguments().get(1);
    if (isLatest(version)) {
      return store.version(call.subject(), store.versionCount(call.subject()));
    }
    if (!version.matches("[1-9][0-9]{0,8}")) {
      throw new RegistryError(42202, "A version is a number from 1, or latest");
    }
    return store.version(call.subject(), Integer.parseInt(version));
  }

  private static boolean isLatest(String version) {
    return version.equals("latest") || version.equals("-1");
  }

  private String schemaWithId(Call call) {
    return store.schema(id(call));
  }

  private static int id(Call call) {
    String id = call.arguments().get(0);
    return id.matches("[0-9]{1,9}") ? Integer.parseInt(id) : 0;
  }

  private Stream<SchemaStore.Version> usesOfId(Call call) {
    return store.versionsWithId(id(call)).stream();
  }

  private Object schemas(Call call) {
    boolean latestOnly = call.parameter("latestOnly").equalsIgnoreCase("true");
    return call.page(
        store.versions().stream()
            .filter(each -> call.wants(each.subject()))
            .filter(each -> !latestOnly || each.version() == store.versionCount(each.subject())));
  }

  private Object compatibleWithVersion(Call call) {
    Schema candidate = schemaIn(call);
    boolean first = isLatest(call.arguments().get(1)) && !store.subjects().contains(call.subject());
    List<Schema> earlier =
        first ? List.of() : List.of(new Schema.Parser().parse(version(call).schema()));
    return verdict(store.levelInForce(call.subject()).faults(candidate, earlier));
  }

  private static Object verdict(List<String> faults) {
    return Map.of("is_compatible", faults.isEmpty(), "messages", faults);
  }

  private Object level(Call call) {
    if (store.ownLevel(call.subject()).isEmpty()
        && !call.parameter("defaultToGlobal").equalsIgnoreCase("true")) {
      throw new RegistryError(
          40408, "Subject '" + call.subject() + "' has no compatibility level of its own");
    }
    return Map.of("compatibilityLevel", store.levelInForce(call.subject()));
  }

  private Object setLevel(Call call) {
    CompatibilityLevel level = CompatibilityLevel.named(call.body().path("compatibility").asText());
    store.setLevel(call.subject(), level);
    return Map.of("compatibility", level);
  }

  private static Schema schemaIn(Call call) {
    JsonNode body = call.body();
    if (!body.path("schemaType").asText("AVRO").equals("AVRO")
        || !body.path("references").isEmpty()) {
      throw new RegistryError(
          42201, "The embedded registry takes only Avro schemas without references");
    }
    try {
      return new Schema.Parser().parse(body.path("schema").asText());
    } catch (RuntimeException e) { // Avro's parser throws several kinds, even NullPointerException.
      throw new RegistryError(42201, "Invalid schema: " + e.getMessage());
    }
  }

  private static JsonNode tree(String schema) {
    try {
      return Json.MAPPER.readTree(schema);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
