package org.affectstream.web.http;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.affectstream.core.base.Failures;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** JSON in and out. Every refusal is {@code {"error": "why"}}. */
public final class Replies {
  private static final Logger LOG = LoggerFactory.getLogger(Replies.class);
  private static final String JSON = "application/json";

  private record Problem(String error) {}

  private Replies() {}

  public static void explainFailures(RoutesConfig routes) {
    routes.exception(
        InputException.class, (e, request) -> refuse(request, 400, Failures.describe(e)));
    routes.exception(
        HttpResponseException.class,
        (e, request) -> refuse(request, e.getStatus(), Failures.describe(e)));
    routes.exception(
        Exception.class,
        (e, request) -> {
          LOG.warn("A request for {} failed", request.path(), e);
          refuse(request, 500, Failures.describe(e));
        });
  }

  public static void json(Context request, Object value) {
    request.contentType(JSON).result(Json.line(value).getBytes(StandardCharsets.UTF_8));
  }

  /** A page with styles of its own and no script. */
  public static void report(Context request, byte[] html) {
    request.header(
        Guard.POLICY_HEADER,
        "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'");
    request.contentType("text/html; charset=utf-8").result(html);
  }

  /** A form of another site cannot send this content type, so insisting on it is one more guard. */
  public static <T> T body(Context request, Class<T> type) {
    if (!String.valueOf(request.contentType()).toLowerCase(Locale.ROOT).startsWith(JSON)) {
      throw new HttpResponseException(
          HttpStatus.UNSUPPORTED_MEDIA_TYPE.getCode(), "send the body as " + JSON);
    }
    try {
      T body =
          Json.MAPPER
              .readerFor(type)
              .with(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
              .without(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
              .readValue(request.bodyAsBytes());
      return required(body, "the body");
    } catch (JsonMappingException e) {
      throw e.getCause() instanceof InputException refusal
          ? refusal
          : new InputException(
              "the body has an unknown, missing or ill-formed field: " + fieldOf(e));
    } catch (IOException e) {
      throw new InputException("the body is not JSON");
    }
  }

  /** For the constructors of bodies, whose absent fields arrive as null. */
  public static <T> T required(@Nullable T value, String what) {
    if (value == null) {
      throw new InputException(what + " is missing");
    }
    return value;
  }

  public static String parameter(Context request, String name) {
    return required(request.queryParam(name), "the parameter '" + name + "'");
  }

  /** Where in a document the fault is, such as "seats.headset". */
  public static String fieldOf(JsonMappingException fault) {
    return fault.getPath().stream()
        .map(JsonMappingException.Reference::getFieldName)
        .filter(Objects::nonNull)
        .collect(Collectors.joining("."));
  }

  private static void refuse(Context request, int status, String why) {
    json(request.status(status), new Problem(why));
  }
}
