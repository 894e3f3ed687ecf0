package org.affectstream.web.experiment;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.affectstream.core.base.InputException;

/** Names the usual causes of a set-up that cannot be read: office programs, and Windows paths. */
final class SetupFaults {
  private static final String BACKSLASH =
      "a backslash starts an escape in JSON; write a Windows path with / or with \\\\";

  private SetupFaults() {}

  /** The path that a setting gives, with either kind of separator. */
  static Path resolve(Path base, String setting, String path) {
    if (path.chars().anyMatch(Character::isISOControl)) {
      throw new InputException(setting + ": " + BACKSLASH);
    }
    if (File.separatorChar == '/' && path.matches("([A-Za-z]:[\\\\/]|\\\\\\\\).*")) {
      throw new InputException(
          setting
              + ": '"
              + path
              + "' is a Windows path, which this computer does not have; give it relative to this file");
    }
    Path literal = base.resolve(path);
    return Files.exists(literal) ? literal : base.resolve(path.replace('\\', '/'));
  }

  /** What kind of office file it is, by its first bytes. */
  static Optional<String> officeFormat(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      String start = new String(in.readNBytes(5), StandardCharsets.ISO_8859_1);
      if (start.startsWith("PK\3\4") || start.startsWith("\320\317\21\340")) {
        return Optional.of("an Excel workbook or another office file");
      }
      return start.equals("{\\rtf") ? Optional.of("rich text (RTF)") : Optional.empty();
    } catch (IOException unreadable) {
      return Optional.empty();
    }
  }

  /**
   * @param complaint the JSON parser's own words
   */
  static Optional<String> ofJson(String complaint, String line) {
    if (complaint.contains("character escape") || complaint.contains("escape sequence")) {
      return Optional.of(BACKSLASH);
    }
    return line.matches(".*[“”„‘’].*") && !complaint.contains("Duplicate")
        ? Optional.of(
            "has curly quotes (“ ”), as a word processor makes; JSON needs straight ones (\")")
        : Optional.empty();
  }
}
