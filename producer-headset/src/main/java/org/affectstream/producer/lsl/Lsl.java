package org.affectstream.producer.lsl;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.schemas.Times;
import org.jspecify.annotations.Nullable;

/** Loads liblsl, and relates its clock to this computer's time. */
public final class Lsl {
  private static final String VARIABLE = "AFFECT_LSL_LIBRARY";
  private static final String HOW_TO_INSTALL =
      "Install it with 'conda install -c conda-forge liblsl', with 'brew install labstreaminglayer/tap/lsl', or from the releases of sccn/liblsl on GitHub, and set "
          + VARIABLE
          + " to the library's file if it is not found";

  /** A reading of both clocks that took longer than this was interrupted. */
  private static final double PROMPT_SECONDS = 0.0002;

  private static final int CLOCK_READINGS = 5;

  private static @Nullable LibLsl library;

  private Lsl() {}

  /** Refuses, saying how to install it, if liblsl cannot be loaded. */
  public static void require() {
    library();
  }

  static synchronized LibLsl library() {
    if (library == null) {
      library = load();
    }
    return library;
  }

  /** Microseconds to add to LSL's clock on this computer, to get the time since 1970. */
  static long clockOffset() {
    LibLsl lsl = library();
    for (int reading = 1; ; reading++) {
      double before = lsl.localClock();
      long now = Times.micros(Instant.now());
      double after = lsl.localClock();
      if (after - before < PROMPT_SECONDS || reading == CLOCK_READINGS) {
        return now - Math.round((before + after) / 2 * 1e6);
      }
    }
  }

  private static LibLsl load() {
    String given = System.getenv().getOrDefault(VARIABLE, "");
    Optional<Path> file =
        (given.isBlank() ? usualFiles() : filesAt(Path.of(given)))
            .filter(Files::isRegularFile)
            .findFirst();
    if (!given.isBlank() && file.isEmpty()) {
      throw new InputException(
          VARIABLE + " names " + given + ", but liblsl is not there. " + HOW_TO_INSTALL);
    }
    FunctionMapper names =
        (lib, method) ->
            "lsl_" + method.getName().replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT);
    try {
      return Native.load(
          file.map(path -> path.toAbsolutePath().toString()).orElse("lsl"),
          LibLsl.class,
          Map.of(Library.OPTION_FUNCTION_MAPPER, names, Library.OPTION_STRING_ENCODING, "UTF-8"));
    } catch (LinkageError e) {
      throw new InputException(
          file.map(path -> unloadable(path, String.valueOf(e.getMessage())))
              .orElse(
                  "Lab Streaming Layer needs the library liblsl, which was not found. "
                      + HOW_TO_INSTALL),
          e);
    }
  }

  /** Java has loaded the system's C++ library already, and conda's liblsl may need a newer one. */
  private static String unloadable(Path file, String cause) {
    return cause.contains("libstdc++")
        ? file
            + " needs a newer libstdc++ than Java has loaded; set LD_PRELOAD to one, such as "
            + file.resolveSibling("libstdc++.so.6")
        : file
            + " cannot be loaded as liblsl: "
            + cause.lines().skip(1).findFirst().orElse(cause)
            + ". "
            + HOW_TO_INSTALL;
  }

  /** Those that the system's own search would miss. */
  private static Stream<Path> usualFiles() {
    return Stream.concat(
            Stream.ofNullable(System.getenv("CONDA_PREFIX"))
                .flatMap(
                    prefix -> Stream.of(Path.of(prefix, "lib"), Path.of(prefix, "Library", "bin"))),
            Stream.of(Path.of("/opt/homebrew/lib"), Path.of("/usr/local/lib")))
        .flatMap(Lsl::filesAt);
  }

  private static Stream<Path> filesAt(Path place) {
    return Stream.of(
        place, place.resolve(System.mapLibraryName("lsl")), place.resolve("lsl.framework/lsl"));
  }
}
