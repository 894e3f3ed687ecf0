package org.affectstream.core.recipe.fghanet;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.base.WholeFile;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.recipe.FitContext;
import org.jspecify.annotations.Nullable;

/**
 * The state of one fit's stages, and the file that keeps it. The file is named by a hash of the
 * settings, seed and data, so each fold of an evaluation has its own, and no fit can resume from
 * another's.
 */
final class Checkpoint {
  /** An epoch that ends sooner than this after the last save is not saved. */
  static final Duration INTERVAL = Duration.ofSeconds(2);

  /** Version 1 differs only in the FFT that resampled the data behind its names. */
  private static final int VERSION = 2;

  private static final Pattern HEAD = Pattern.compile("\\{\"version\":(\\d+),");
  private static final int HEAD_BYTES = 20;
  private static final int NAME_BYTES = 12;

  /** {@code hash} is that of the stages' JSON. */
  private record Content(int version, String hash, List<StageState> stages) {}

  private final @Nullable Path file;
  private final Duration interval;
  private final int version;
  private final Map<Integer, StageState> stages = new TreeMap<>();
  private long savedNanos = System.nanoTime();

  private Checkpoint(@Nullable Path file, Duration interval, int version) {
    this.version = version;
    this.file = file;
    this.interval = interval;
  }

  /** Reads what an earlier run of this same fit left. Without a folder, nothing is written. */
  static Checkpoint of(FgHaNet recipe, Examples examples, FitContext context, Duration interval) {
    Path folder = recipe.checkpoint();
    if (folder == null) {
      return new Checkpoint(null, interval, VERSION);
    }
    try {
      Files.createDirectories(folder);
    } catch (FileAlreadyExistsException e) {
      throw new InputException(folder + ": is a file, and --checkpoint takes a folder", e);
    } catch (IOException e) {
      throw new InputException(folder + ": the folder for --checkpoint cannot be made", e);
    }
    Path file = folder.resolve("fghanet-" + fingerprint(recipe, examples, context) + ".json");
    WholeFile.checkWritable(file);
    Checkpoint checkpoint = new Checkpoint(file, interval, isFirstVersion(folder) ? 1 : VERSION);
    if (Files.exists(file)) {
      for (StageState state : read(file, context.feedback())) {
        checkpoint.stages.put(state.losses().stage(), state);
      }
    }
    return checkpoint;
  }

  /** A folder keeps the version that it was started with, so one readable file tells. */
  static boolean isFirstVersion(Path folder) {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "fghanet-*.json")) {
      for (Path file : files) {
        try (InputStream in = Files.newInputStream(file)) {
          Matcher head =
              HEAD.matcher(new String(in.readNBytes(HEAD_BYTES), StandardCharsets.UTF_8));
          if (head.lookingAt()) {
            return head.group(1).equals("1");
          }
        }
      }
      return false;
    } catch (IOException none) {
      return false;
    }
  }

  Optional<StageState> stage(int number) {
    return Optional.ofNullable(stages.get(number));
  }

  /** Each stage's losses, in order. */
  List<Losses> losses() {
    return stages.values().stream().map(StageState::losses).toList();
  }

  /** Takes the state after an epoch, and writes it if it is time to or the stage is over. */
  void update(StageState state, boolean finished) {
    stages.put(state.losses().stage(), state);
    if (file != null && (finished || System.nanoTime() - savedNanos >= interval.toNanos())) {
      List<StageState> all = List.copyOf(stages.values());
      WholeFile.write(file, json(new Content(version, hash(all), all)));
      savedNanos = System.nanoTime();
    }
  }

  private static List<StageState> read(Path file, Feedback feedback) {
    try {
      JsonNode tree = Json.MAPPER.readTree(Files.readAllBytes(file));
      long version = tree.path("version").asLong();
      if (version > VERSION) {
        throw new InputException(
            file
                + ": is a checkpoint of version "
                + version
                + ", from a newer affectstream; this one reads up to version "
                + VERSION);
      }
      if (version >= 1 && hash(tree.path("stages")).equals(tree.path("hash").asText())) {
        feedback.warn("training goes on from the checkpoint in " + file.getParent());
        return Json.MAPPER.treeToValue(tree, Content.class).stages();
      }
      return damaged(file, feedback);
    } catch (JsonProcessingException e) {
      return damaged(file, feedback);
    } catch (IOException e) {
      throw new InputException(file + ": the checkpoint cannot be read", e);
    }
  }

  private static List<StageState> damaged(Path file, Feedback feedback) {
    feedback.warn(file + ": the checkpoint is damaged, so this training starts again");
    return List.of();
  }

  private static String fingerprint(FgHaNet recipe, Examples examples, FitContext context) {
    MessageDigest digest = sha256();
    digest.update(json(List.of(recipe, context.sites(), context.classes(), context.seed())));
    digest.update(json(List.of(examples.labels(), examples.trials())));
    for (double[] row : examples.rows()) {
      ByteBuffer bytes = ByteBuffer.allocate(row.length * Double.BYTES);
      bytes.asDoubleBuffer().put(row);
      digest.update(bytes);
    }
    return HexFormat.of().formatHex(digest.digest(), 0, NAME_BYTES);
  }

  private static String hash(Object value) {
    return HexFormat.of().formatHex(sha256().digest(json(value)));
  }

  private static byte[] json(Object value) {
    return Json.line(value).getBytes(StandardCharsets.UTF_8);
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }
}
