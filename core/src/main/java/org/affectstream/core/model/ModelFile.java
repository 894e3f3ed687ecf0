package org.affectstream.core.model;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Objects;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.base.Limits;
import org.affectstream.core.base.WholeFile;

/**
 * A model as JSON: {@code {"format": ..., "version": 2, "id": ..., "model": {...}}}.
 *
 * <p>The id is the hash of the "model" member without white space, its numbers as they are written.
 * So it survives a change of line endings or indentation, does not depend on how a later release
 * would write the same model, and shows any damage to the weights.
 */
public final class ModelFile {
  static final String FORMAT = "affectstream-model";
  static final int VERSION = 2;

  private static final int ID_BYTES = 8;
  private static final ObjectReader CONTENT =
      Json.MAPPER
          .readerFor(ModelContent.class)
          .with(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .at("/model");

  private record Envelope(String format, int version, String id, ModelContent model) {}

  private ModelFile() {}

  public static Model read(Path file) {
    if (Files.isDirectory(file)) {
      throw new InputException(file + ": is a folder, not a model file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      checkSize(Files.size(file), file.toString());
      return parse(in.readNBytes(Limits.MODEL_BYTES + 1), file.toString());
    } catch (NoSuchFileException e) {
      throw new InputException(file + ": there is no such file", e);
    } catch (AccessDeniedException e) {
      throw new InputException(file + ": cannot be read: no permission", e);
    } catch (IOException e) {
      throw new InputException(file + ": cannot be read: " + e.getMessage(), e);
    }
  }

  /**
   * @param bytes kept, not copied: nobody may change them afterwards
   * @param whence for messages
   * @throws InputException unless they are a whole, usable model that this release can read
   */
  public static Model parse(byte[] bytes, String whence) {
    checkSize(bytes.length, whence);
    try {
      String id = checkedId(bytes);
      ModelContent content = CONTENT.readValue(bytes);
      return new Model(id, content, DryRun.featureCount(content), bytes);
    } catch (InputException e) {
      throw new InputException(whence + ": " + e.getMessage(), e);
    } catch (IOException e) {
      throw new InputException(whence + ": the model is not usable: " + reason(e), e);
    }
  }

  /** The file that the model was read from, or would be written to. */
  public static byte[] bytes(Model model) {
    return model.file().clone();
  }

  public static void write(Path file, Model model) {
    WholeFile.write(file, model.file());
  }

  static byte[] encode(ModelContent content) {
    try (JsonParser in = Json.MAPPER.createParser(Json.MAPPER.writeValueAsBytes(content))) {
      in.nextToken();
      return Json.MAPPER.writeValueAsBytes(new Envelope(FORMAT, VERSION, hash(in), content));
    } catch (IOException e) {
      throw new IllegalStateException("the model cannot be saved: " + reason(e), e);
    }
  }

  private static void checkSize(long bytes, String whence) {
    if (bytes == 0) {
      throw new InputException(whence + ": is empty, not a model file");
    }
    if (bytes > Limits.MODEL_BYTES) {
      throw new InputException(
          whence + ": is larger than a model may be (" + (Limits.MODEL_BYTES >> 20) + " MiB)");
    }
  }

  /** Checks format, version and id, before any object is made from the file. */
  private static String checkedId(byte[] bytes) {
    boolean ours = false;
    boolean versioned = false;
    String stated = null;
    String found = null;
    try (JsonParser in = Json.MAPPER.createParser(bytes)) {
      boolean isObject = in.nextToken() == JsonToken.START_OBJECT;
      while (isObject && in.nextToken() == JsonToken.FIELD_NAME) {
        String member = in.currentName();
        in.nextToken();
        if (member.equals("format")) {
          ours = FORMAT.equals(in.getText());
        } else if (ours && member.equals("version")) {
          versioned = isKnownVersion(in.getValueAsLong());
        } else if (member.equals("id")) {
          stated = in.getText();
        } else if (member.equals("model") && found == null) {
          found = hash(in);
        }
        in.skipChildren();
      }
      if (ours && in.nextToken() != null) {
        throw new InputException("the model file is damaged: something follows its end");
      }
    } catch (IOException e) {
      if (ours) {
        throw new InputException("the model file is cut short or damaged: it is not valid JSON", e);
      }
    }
    if (!ours) {
      throw new InputException("is not a model file; 'affect train' writes those");
    }
    if (!versioned || found == null || !found.equals(stated)) {
      throw new InputException(
          "the model file is damaged or was edited: "
              + (versioned ? "its content does not give its id" : "it states no version"));
    }
    return found;
  }

  private static boolean isKnownVersion(long version) {
    if (version > VERSION) {
      throw new InputException(
          "is a model file of version "
              + version
              + ", from a newer affectstream; this one reads up to version "
              + VERSION);
    }
    return version >= 1;
  }

  /** Hashes the value at which the parser stands, and leaves it at that value's last token. */
  static String hash(JsonParser in) throws IOException {
    MessageDigest digest = Sha256.digest();
    try (JsonGenerator out =
        Json.MAPPER.createGenerator(
            new DigestOutputStream(OutputStream.nullOutputStream(), digest))) {
      do {
        if (in.currentToken().isNumeric()) {
          out.writeNumber(in.getText());
        } else {
          out.copyCurrentEvent(in);
        }
      } while (!out.getOutputContext().inRoot() && in.nextToken() != null);
    }
    return HexFormat.of().formatHex(digest.digest(), 0, ID_BYTES);
  }

  /** The member and the fault, without Jackson's advice to programmers. */
  private static String reason(IOException e) {
    if (!(e instanceof JsonMappingException mapping)) {
      return String.valueOf(
          e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage());
    }
    String place =
        mapping.getPath().stream()
            .map(step -> Objects.requireNonNullElse(step.getFieldName(), "" + step.getIndex()))
            .collect(Collectors.joining("."));
    Throwable cause = e.getCause();
    boolean explained =
        cause instanceof InputException
            || cause instanceof IllegalArgumentException
            || cause instanceof IllegalStateException;
    return (place.isEmpty() ? "" : "at " + place + ": ")
        + (cause != null && explained
            ? cause.getMessage()
            : "a member is missing, unknown or of the wrong type");
  }
}
