package org.affectstream.web.experiment;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
import org.affectstream.web.http.Replies;
import org.jspecify.annotations.Nullable;

/**
 * The experiment's file. What it leaves out is as in Apicella et al. 2021
 * (doi:10.1038/s41598-021-00812-7), but for the baseline, which is ours.
 */
@JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
final class ExperimentFile {
  private static final int VERSION = 1;
  private static final int LARGEST_BYTES = 64 << 10;
  private static final ObjectMapper READER =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(
              DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY,
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
          .defaultSetterInfo(JsonSetter.Value.forValueNulls(Nulls.FAIL))
          .build();

  int version = VERSION;

  /** Blinks and loose electrodes do not count towards the 30 s that a model needs. */
  double baselineSeconds = 45;

  double whiteSeconds = 5;
  double countdownSeconds = 5;
  double stimulusSeconds = 5;
  double ratingSeconds = 15;
  int scale = 5;
  List<String> ratings = List.of(Procedure.VALENCE);
  int trialsPerClass = 13;
  long seed = 1;
  @Nullable String folder;
  @Nullable String norms;
  Span normScale = new Span(1, 7);
  Span negative = new Span(1.32, 2.32);
  Span positive = new Span(5.28, 6.28);

  /** Paragraphs in place of the page's own. One may be given without the list around it. */
  @JsonFormat(with = JsonFormat.Feature.ACCEPT_SINGLE_VALUE_AS_ARRAY)
  @JsonSetter(nulls = Nulls.FAIL, contentNulls = Nulls.FAIL)
  List<String> instructions = List.of();

  @Nullable Questionnaire questionnaire;

  /** Messages do not name the file; the caller adds it. */
  static ExperimentFile read(Path file) {
    SetupFaults.officeFormat(file)
        .ifPresent(
            kind -> {
              throw new InputException("is " + kind + "; it must be JSON, saved as plain text");
            });
    byte[] bytes = {};
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(LARGEST_BYTES + 1);
      if (bytes.length > LARGEST_BYTES) {
        throw new InputException("is over 64 KiB, too large for an experiment's file");
      }
      JsonNode tree = READER.readTree(textOf(bytes));
      if (!tree.isObject()) {
        throw new InputException("must hold one JSON object, such as {\"stimulusSeconds\": 5}");
      }
      if (tree.path("version").asInt() > VERSION) {
        throw new InputException(
            "has version "
                + tree.path("version")
                + ", from a newer affectstream; this one reads version "
                + VERSION);
      }
      return READER.treeToValue(tree, ExperimentFile.class);
    } catch (UnrecognizedPropertyException e) {
      throw new InputException(
          "there is no setting '"
              + e.getPropertyName()
              + "'; the settings are "
              + e.getKnownPropertyIds().stream()
                  .map(String::valueOf)
                  .sorted()
                  .collect(Collectors.joining(", ")));
    } catch (JsonProcessingException e) {
      throw new InputException(explain(e, bytes));
    } catch (IOException e) {
      throw new InputException("cannot be read: " + e.getMessage());
    }
  }

  Procedure procedure() {
    return new Procedure(
        baselineSeconds,
        whiteSeconds,
        countdownSeconds,
        stimulusSeconds,
        ratingSeconds,
        scale,
        ratings);
  }

  private static String explain(JsonProcessingException fault, byte[] bytes) {
    if (fault instanceof JsonMappingException mapping && !mapping.getPath().isEmpty()) {
      return Replies.fieldOf(mapping)
          + ": "
          + (fault.getCause() instanceof InputException refusal
              ? refusal.getMessage()
              : "has the wrong kind of value");
    }
    int line = fault.getLocation() == null ? 0 : fault.getLocation().getLineNr();
    String text = textOf(bytes).lines().skip(Math.max(0, line - 1)).findFirst().orElse("");
    return (line < 1 ? "" : "line " + line + ": ")
        + SetupFaults.ofJson(fault.getOriginalMessage(), text)
            .orElse("is not valid JSON, or gives a setting twice");
  }

  /** Instructions have accents, and editors on Windows save them in several ways. */
  private static String textOf(byte[] bytes) {
    Charset charset = StandardCharsets.UTF_8;
    if (bytes.length > 1 && (bytes[0] == 0 || bytes[0] == (byte) 0xFE)) {
      charset = StandardCharsets.UTF_16BE;
    } else if (bytes.length > 1 && (bytes[1] == 0 || bytes[0] == (byte) 0xFF)) {
      charset = StandardCharsets.UTF_16LE;
    }
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString().replace("\uFEFF", "");
    } catch (CharacterCodingException other) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }
}
