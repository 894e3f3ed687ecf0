package org.affectstream.web.http;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.InputStream;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** The pages and their files, all from the class path. */
public final class Assets {
  /** From a page's address to its file. */
  static final Map<String, String> PAGES =
      Map.of(
          "/",
          "wall.html",
          "/headset",
          "headset.html",
          "/models",
          "models.html",
          "/archive",
          "archive.html",
          "/review",
          "review.html",
          "/experiment",
          "experiment.html",
          Guard.PAD,
          "rate.html");

  private static final String OWN = "/web/";
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Pattern FILE = Pattern.compile("[a-z/-]{1,80}\\.(js|css|svg)");
  private static final Map<String, String> TYPES =
      Map.of(
          "html",
          "text/html; charset=utf-8",
          "js",
          "text/javascript; charset=utf-8",
          "css",
          "text/css; charset=utf-8",
          "svg",
          "image/svg+xml");

  private Assets() {}

  public static void addTo(RoutesConfig routes) {
    PAGES.forEach((address, file) -> routes.get(address, request -> send(request, OWN + file)));
    routes.get("/api/openapi.json", request -> Replies.json(request, ApiDescription.read()));
    routes.get("/vendor/uplot.js", request -> send(request, UPLOT + "uPlot.esm.js"));
    routes.get("/vendor/uplot.css", request -> send(request, UPLOT + "uPlot.min.css"));
    routes.get("/static/<file>", Assets::sendStatic);
    routes.get(Guard.PAD + "/static/<file>", Assets::sendStatic);
  }

  private static void sendStatic(Context request) {
    String file = request.pathParam("file");
    if (!FILE.matcher(file).matches()) {
      throw new NotFoundResponse("there is no such file");
    }
    send(request, OWN + file);
  }

  private static void send(Context request, String resource) {
    InputStream content = Assets.class.getResourceAsStream(resource);
    if (content == null) {
      throw new NotFoundResponse("there is no such file");
    }
    String type = TYPES.get(resource.substring(resource.lastIndexOf('.') + 1));
    request.contentType(Objects.requireNonNull(type)).result(content);
  }
}
