package org.affectstream.web.http;

import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpStatus;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;

/**
 * The sites whose pages may read results, and do nothing else. Raw signal, markers, models and the
 * archive are not results.
 *
 * @param origins each as a browser spells it, such as http://localhost:5173
 */
public record AllowedOrigins(Set<String> origins) {
  public static final AllowedOrigins NONE = new AllowedOrigins(Set.of());

  private static final Set<String> RESULTS =
      Set.of("/api/events", "/api/headsets", "/api/headset", "/api/rooms", "/api/openapi.json");
  private static final Pattern ORIGIN =
      Pattern.compile("(https?://(?:[a-z0-9_.-]+|\\[[0-9a-f:]+])(?::[1-9]\\d{0,4})?)/?");

  public AllowedOrigins {
    origins = origins.stream().map(AllowedOrigins::spelled).collect(Collectors.toUnmodifiableSet());
  }

  /**
   * Lets the browser show the answer to an allowed site.
   *
   * @return false if the request is not from one
   * @throws ForbiddenResponse if it is, but asks for more than results
   */
  boolean admit(Context request) {
    String origin = request.header("Origin");
    if (origin == null || !origins.contains(origin)) {
      return false;
    }
    String method =
        request.method().equals(HandlerType.OPTIONS)
            ? String.valueOf(request.header("Access-Control-Request-Method"))
            : request.method().name();
    boolean markers =
        request.queryParams("topics").stream()
            .anyMatch(
                topics ->
                    topics.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT).contains("markers"));
    if (!method.equals("GET") || !RESULTS.contains(request.path()) || markers) {
      throw new ForbiddenResponse("a site given as --allow-origin may only read results");
    }
    request.header("Access-Control-Allow-Origin", origin);
    request.header("Vary", "Origin");
    return true;
  }

  /** A browser asks first, and without the token, whether it may send one. */
  static boolean answerPreflight(Context request) {
    if (!request.method().equals(HandlerType.OPTIONS)) {
      return false;
    }
    request.header("Access-Control-Allow-Methods", "GET");
    request.header("Access-Control-Allow-Headers", "Authorization");
    request.header("Access-Control-Allow-Private-Network", "true");
    request.status(HttpStatus.NO_CONTENT).skipRemainingHandlers();
    return true;
  }

  private static String spelled(String given) {
    Matcher origin = ORIGIN.matcher(given.strip().toLowerCase(Locale.ROOT));
    if (!origin.matches()) {
      throw new InputException(
          "--allow-origin must name one site by its scheme, host and port, such as http://localhost:5173; got '"
              + given
              + "'");
    }
    return origin
        .group(1)
        .replaceFirst("^(http://.*):80$", "$1")
        .replaceFirst("^(https://.*):443$", "$1");
  }
}
