package org.affectstream.ops.logging;

import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Passwords that this process knows, so that no log line shows one, whoever wrote it. */
public final class Secrets {
  private static final Set<String> KNOWN = ConcurrentHashMap.newKeySet();
  private static final Pattern SECRET_KEY =
      Pattern.compile(".*(password|secret|token|keystore\\.key)");
  private static final Pattern IN_JAAS =
      Pattern.compile(
          "(?i)(?:password|secret|token)\\s*=\\s*(?:\"([^\"]+)\"|'([^']+)'|([^\\s;]+))");

  /** Masking anything shorter would garble ordinary words and numbers. */
  private static final int SHORTEST = 4;

  private Secrets() {}

  public static void add(String secret) {
    if (secret.length() >= SHORTEST) {
      KNOWN.add(secret);
    }
  }

  /** Notes whatever is secret in a client's property. */
  public static void addFrom(String key, String value) {
    if (key.endsWith("user.info")) {
      add(value.substring(value.indexOf(':') + 1));
    } else if (key.endsWith("jaas.config")) {
      IN_JAAS
          .matcher(value)
          .results()
          .forEach(
              match ->
                  Stream.of(match.group(1), match.group(2), match.group(3))
                      .filter(Objects::nonNull)
                      .forEach(Secrets::add));
    } else if (SECRET_KEY.matcher(key).matches()) {
      add(value);
    }
  }

  static String hidden(String text) {
    String safe = text;
    for (String secret : KNOWN) {
      safe = safe.replace(secret, "[hidden]");
    }
    return safe;
  }
}
