import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Usage: Download URL-OR-PATH SHA512 FILE. Writes the file only if the checksum matches. */
final class Download {
  private static final int TIMEOUT_MILLIS = 15_000;

  public static void main(String[] arguments) throws NoSuchAlgorithmException {
    try {
      File local = new File(arguments[0]);
      URI origin = local.isFile() ? local.toURI() : URI.create(arguments[0]);
      URLConnection connection = origin.toURL().openConnection();
      connection.setConnectTimeout(TIMEOUT_MILLIS);
      connection.setReadTimeout(TIMEOUT_MILLIS);
      byte[] bytes;
      try (InputStream in = connection.getInputStream()) {
        bytes = in.readAllBytes();
      }
      String sum = HexFormat.of().formatHex(MessageDigest.getInstance("SHA-512").digest(bytes));
      if (!sum.equals(arguments[1])) {
        throw new IOException("its SHA-512 is not the pinned one");
      }
      Files.write(Path.of(arguments[2]), bytes);
    } catch (IOException | IllegalArgumentException e) {
      System.err.println("mvnw: " + arguments[0] + ": " + e);
      System.exit(1);
    }
  }

  private Download() {}
}
