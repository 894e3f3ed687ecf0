package org.affectstream.ops.net;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HexFormat;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.WholeFile;
import org.affectstream.ops.logging.Secrets;

/**
 * The key, certificate and password with which a lab's other computers get in. They are made at the
 * first start and kept, in a folder that only its owner can read.
 */
public final class LabAccess {
  public static final String USER = "lab";

  private static final String ALIAS = "affect";
  private static final int VALID_DAYS = 3650;

  private final Path folder;
  private final ListenAddress address;
  private final String password;
  private final String keyPassword;

  private LabAccess(Path folder, ListenAddress address) throws IOException {
    this.folder = folder;
    this.address = address;
    this.password = secret("password");
    this.keyPassword = secret("key-password");
  }

  /** Makes what is missing, and writes the file for clients. */
  public static LabAccess setUp(Path folder, ListenAddress address) {
    try {
      Files.createDirectories(folder);
      restrict(folder, "rwx------");
      LabAccess access = new LabAccess(folder, address);
      if (!Files.exists(access.keyStore())) {
        access.generateKey();
      }
      access.writeClientFiles();
      return access;
    } catch (IOException | GeneralSecurityException e) {
      throw new InputException(
          folder
              + ": cannot set up TLS: "
              + e.getMessage()
              + ". Deleting this folder makes a new key and password",
          e);
    }
  }

  public ListenAddress address() {
    return address;
  }

  public String password() {
    return password;
  }

  /** PKCS #12; there is one for each host name that has been listened on. */
  public Path keyStore() {
    return folder.resolve(address.host() + ".p12");
  }

  public String keyPassword() {
    return keyPassword;
  }

  /** All that a client needs, for {@code --config}. */
  public Path clientFile() {
    return folder.resolve("client.properties");
  }

  public SSLContext serverContext() throws IOException, GeneralSecurityException {
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(loadKeyStore(), keyPassword.toCharArray());
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    return context;
  }

  private String secret(String name) throws IOException {
    Path file = folder.resolve(name);
    if (!Files.exists(file)) {
      byte[] random = new byte[16];
      new SecureRandom().nextBytes(random);
      writePrivate(file, HexFormat.of().formatHex(random) + "\n");
    }
    String secret = Files.readString(file).strip();
    if (!secret.matches("[A-Za-z0-9._-]{16,200}")) {
      throw new InputException(
          file
              + ": must hold 16 to 200 letters, digits, dots, dashes or underscores; delete it to get a new one");
    }
    Secrets.add(secret);
    return secret;
  }

  /**
   * The JDK can sign a certificate only through keytool. The password goes by the environment,
   * where other users cannot see it.
   */
  private void generateKey() throws IOException {
    ProcessBuilder keytool =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
            "-genkeypair",
            "-alias",
            ALIAS,
            "-keyalg",
            "EC",
            "-groupname",
            "secp256r1",
            "-dname",
            "CN=affectstream",
            "-ext",
            "san=" + address.alternativeName(),
            "-startdate",
            "-1d",
            "-validity",
            String.valueOf(VALID_DAYS),
            "-storetype",
            "PKCS12",
            "-keystore",
            keyStore().toString(),
            "-storepass:env",
            "AFFECT_KEY_PASSWORD");
    keytool.environment().put("AFFECT_KEY_PASSWORD", keyPassword);
    Process process = keytool.redirectErrorStream(true).start();
    process.getOutputStream().close();
    String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(said.strip());
    }
    restrict(keyStore(), "rw-------");
  }

  private KeyStore loadKeyStore() throws IOException, GeneralSecurityException {
    return KeyStore.getInstance(keyStore().toFile(), keyPassword.toCharArray());
  }

  private void writeClientFiles() throws IOException, GeneralSecurityException {
    byte[] certificate = loadKeyStore().getCertificate(ALIAS).getEncoded();
    String pem =
        "-----BEGIN CERTIFICATE-----\n"
            + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(certificate)
            + "\n-----END CERTIFICATE-----";
    String inline = pem.replace("\n", "\\n");
    WholeFile.write(
        folder.resolve("certificate.pem"), (pem + "\n").getBytes(StandardCharsets.UTF_8));
    writePrivate(
        clientFile(),
        String.join(
            "\n",
            "# For 'affect ... --config'. Whoever has this file can read and write all EEG data.",
            "bootstrap.servers=" + address.host() + ":" + address.kafkaPort(),
            "security.protocol=SASL_SSL",
            "sasl.mechanism=PLAIN",
            "sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required username=\""
                + USER
                + "\" password=\""
                + password
                + "\";",
            "ssl.truststore.type=PEM",
            "ssl.truststore.certificates=" + inline,
            "schema.registry.url=https://" + address.host() + ":" + address.registryPort(),
            "basic.auth.credentials.source=USER_INFO",
            "basic.auth.user.info=" + USER + ":" + password,
            "schema.registry.ssl.truststore.type=PEM",
            "schema.registry.ssl.truststore.certificates=" + inline,
            ""));
  }

  private static void writePrivate(Path file, String text) throws IOException {
    WholeFile.write(file, text.getBytes(StandardCharsets.UTF_8));
    restrict(file, "rw-------");
  }

  private static void restrict(Path path, String permissions) throws IOException {
    if (path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(permissions));
    }
  }
}
