package org.affectstream.web.library;

import java.io.File;
import java.nio.file.Path;
import org.affectstream.schemas.ClientSettings;

/**
 * The flags that point a command at this server's cluster and archive, for the commands that the
 * pages suggest. Each starts with a space, and a default is left out.
 */
public record CommandFlags(String cluster, String archive) {
  public static CommandFlags of(ClientSettings settings, Path archive) {
    boolean secured =
        settings.property("security.protocol").filter(it -> !it.equals("PLAINTEXT")).isPresent();
    return new CommandFlags(
        flag("--kafka", settings.kafka(), ClientSettings.DEFAULT_KAFKA)
            + flag("--registry", settings.registry().url(), ClientSettings.DEFAULT_REGISTRY)
            + flag("--prefix", settings.prefix(), ClientSettings.DEFAULT_PREFIX)
            + (secured ? " --config FILE" : ""),
        flag("--archive", archive.toAbsolutePath().normalize().toString(), ""));
  }

  private static String flag(String name, String value, String usual) {
    return value.replace("127.0.0.1", "localhost").equals(usual)
        ? ""
        : " " + name + " " + quoted(value);
  }

  /** For the shell of the computer that the server runs on. */
  private static String quoted(String value) {
    if (value.matches("[A-Za-z0-9_./:,@-]+")) {
      return value;
    }
    return File.separatorChar == '\\'
        ? "\"" + value + "\""
        : "'" + value.replace("'", "'\\''") + "'";
  }
}
