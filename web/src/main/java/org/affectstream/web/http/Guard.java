package org.affectstream.web.http;

import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.Handler;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpStatus;
import io.javalin.http.UnauthorizedResponse;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs before every request, and lets in only our own pages and programs that are not browsers. The
 * pages of allowed sites may read results.
 *
 * <p>Without a token, the Host must name loopback, which defeats a site that points its own name at
 * 127.0.0.1. With one, any name will do: a browser sends the cookie only to the name that set it.
 */
public final class Guard implements Handler {
  /** A phone's page and all below it need no token: their routes ask for a seat's code. */
  public static final String PAD = "/rate";

  static final String POLICY_HEADER = "Content-Security-Policy";

  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' blob:; media-src blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
  private static final Set<String> LOOPBACK_NAMES = Set.of("localhost", "127.0.0.1", "[::1]");
  private static final String BEARER = "Bearer ";

  private final String ownName;
  private final @Nullable String token;
  private final AllowedOrigins allowed;

  public Guard(String ownName, @Nullable String token, AllowedOrigins allowed) {
    this.allowed = allowed;
    this.ownName = ownName;
    this.token = token;
  }

  @Override
  public void handle(Context request) {
    request.header(POLICY_HEADER, POLICY);
    request.header("X-Content-Type-Options", "nosniff");
    request.header("Cross-Origin-Resource-Policy", "same-origin");
    request.header("Cross-Origin-Opener-Policy", "same-origin");
    request.header("Referrer-Policy", "same-origin");
    request.header("Cache-Control", "no-store");
    String host = Objects.requireNonNullElse(request.header("Host"), "").toLowerCase(Locale.ROOT);
    if (fromAnotherSite(request, host)) {
      if (!allowed.admit(request)) {
        throw new ForbiddenResponse(
            "pages of other sites may not call this server; --allow-origin lets one read results");
      }
      if (AllowedOrigins.answerPreflight(request)) {
        return;
      }
    }
    if (token == null) {
      checkLoopback(host.replaceFirst(":[0-9]+$", ""));
    } else if (!request.path().equals(PAD) && !request.path().startsWith(PAD + "/")) {
      checkToken(request, token);
    }
  }

  /** A link from elsewhere may open a page, since opening one changes nothing. */
  private static boolean fromAnotherSite(Context request, String host) {
    String origin = request.header("Origin");
    if (origin != null
        && !origin.equalsIgnoreCase("http://" + host)
        && !origin.equalsIgnoreCase("https://" + host)) {
      return true;
    }
    String site = request.header("Sec-Fetch-Site");
    return site != null
        && !site.equals("same-origin")
        && !site.equals("none")
        && !opensPage(request);
  }

  private static boolean opensPage(Context request) {
    return request.method().equals(HandlerType.GET) && Assets.PAGES.containsKey(request.path());
  }

  private void checkLoopback(String name) {
    if (!LOOPBACK_NAMES.contains(name) && !name.equalsIgnoreCase(ownName)) {
      throw new ForbiddenResponse("without a token, this server answers only to localhost");
    }
  }

  private static void checkToken(Context request, String token) {
    // Cookies are shared by all ports of a host, and each server has its own token.
    String cookie = "affect-token-" + request.req().getLocalPort();
    if (opensPage(request) && matches(request.queryParam("token"), token)) {
      request.header("Set-Cookie", cookie + "=" + token + "; Path=/; HttpOnly; SameSite=Lax");
      request.redirect(request.path() + withoutToken(request.queryString()), HttpStatus.SEE_OTHER);
      request.skipRemainingHandlers();
    } else if (!matches(request.cookie(cookie), token)
        && !matches(request.header("Authorization"), BEARER + token)) {
      request.header("WWW-Authenticate", BEARER.strip());
      throw new UnauthorizedResponse(
          "a token is required: open this page once with ?token=TOKEN, or send 'Authorization: Bearer TOKEN'");
    }
  }

  private static String withoutToken(@Nullable String query) {
    String rest =
        Stream.of(Objects.requireNonNullElse(query, "").split("&"))
            .filter(part -> !part.startsWith("token="))
            .collect(Collectors.joining("&"));
    return rest.isEmpty() ? "" : "?" + rest;
  }

  /** In constant time. */
  private static boolean matches(@Nullable String given, String wanted) {
    return given != null
        && MessageDigest.isEqual(
            given.getBytes(StandardCharsets.UTF_8), wanted.getBytes(StandardCharsets.UTF_8));
  }
}
