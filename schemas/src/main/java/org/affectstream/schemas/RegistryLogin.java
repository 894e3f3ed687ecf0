package org.affectstream.schemas;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import org.affectstream.core.base.InputException;
import org.jspecify.annotations.Nullable;

/** The user's credentials for the registry, under the names that Confluent's clients use. */
final class RegistryLogin {
  private static final String USER_INFO = "basic.auth.user.info";
  private static final String BASIC_SOURCE = "basic.auth.credentials.source";
  private static final String TOKEN = "bearer.auth.token";
  private static final String BEARER_SOURCE = "bearer.auth.credentials.source";

  /** From a setting to the header that carries it beside a token. */
  private static final Map<String, String> BEARER_HEADERS =
      Map.of(
          "bearer.auth.logical.cluster", "target-sr-cluster",
          "bearer.auth.identity.pool.id", "Confluent-Identity-Pool-Id");

  private final @Nullable String userInfo;
  private final @Nullable String token;
  private final Map<String, String> headers = new HashMap<>();

  /**
   * @param inUrl USER:PASSWORD from the registry's URL, which counts if the settings have none
   */
  RegistryLogin(Map<String, String> config, @Nullable String inUrl) {
    String basic = setting(config, USER_INFO);
    token = headerValue(config, TOKEN);
    userInfo = basic == null ? inUrl : basic;
    if (token != null && userInfo != null) {
      throw new InputException(
          "the registry takes a token or a user and password, not both; leave out "
              + TOKEN
              + " or "
              + (basic == null ? "the password in its URL" : USER_INFO));
    }
    if (userInfo != null) {
      headers.put(
          "Authorization",
          "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(StandardCharsets.UTF_8)));
    } else if (token != null) {
      headers.put("Authorization", "Bearer " + token);
      BEARER_HEADERS.forEach(
          (key, header) -> headers.compute(header, (same, none) -> headerValue(config, key)));
    }
  }

  Map<String, String> headers() {
    return headers;
  }

  /** What a 401 or 403 means, as the rest of a sentence about the registry. */
  String refusal() {
    String basic = "; set " + USER_INFO + "=USER:PASSWORD";
    if (token != null) {
      return "refuses the token; check " + TOKEN + " in the --config file";
    }
    return userInfo == null
        ? "wants a user and password" + basic + ", or " + TOKEN + ", in the --config file"
        : "refuses the user and password" + basic + " in the --config file";
  }

  /** Confluent's serde sends no credentials unless it is also told where to find them. */
  void addTo(Map<String, Object> serdeConfig) {
    if (token != null) {
      serdeConfig.put(TOKEN, token);
      serdeConfig.putIfAbsent(BEARER_SOURCE, "STATIC_TOKEN");
    } else if (userInfo != null && !serdeConfig.containsKey(BEARER_SOURCE)) {
      serdeConfig.put(USER_INFO, userInfo);
      // The URL that it gets has had its credentials taken out.
      serdeConfig.merge(
          BASIC_SOURCE, "USER_INFO", (given, ours) -> given.equals("URL") ? ours : given);
    }
  }

  private static @Nullable String headerValue(Map<String, String> config, String key) {
    String value = setting(config, key);
    if (value != null && !value.matches("[!-~]+")) {
      throw new InputException(key + " must be one word of printable ASCII characters");
    }
    return value;
  }

  private static @Nullable String setting(Map<String, String> config, String key) {
    String value = config.getOrDefault(key, config.get("schema.registry." + key));
    return value == null || value.isEmpty() ? null : value;
  }
}
