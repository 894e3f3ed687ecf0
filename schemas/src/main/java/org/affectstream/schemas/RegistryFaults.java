package org.affectstream.schemas;

import java.io.InterruptedIOException;
import java.net.ProtocolException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.net.http.HttpTimeoutException;
import java.security.cert.CertificateException;
import java.util.List;
import javax.net.ssl.SSLException;
import org.affectstream.core.base.Failures;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;

/**
 * Tells the registry's faults from a record's in what another serde throws. Confluent's wraps both
 * in {@code SerializationException}, so only the causes show which it is.
 */
final class RegistryFaults {
  /** Confluent's error code for an id that names no schema, which is the record's fault. */
  static final int NO_SUCH_SCHEMA = 40403;

  private static final int DEEPEST_CAUSE = 20;

  /** Not every IOException is here, since Avro throws some for a record that is cut or garbled. */
  private static final List<Class<? extends Exception>> KINDS =
      List.of(
          RegistryUnavailableException.class,
          SocketException.class,
          InterruptedIOException.class,
          UnknownHostException.class,
          ProtocolException.class,
          HttpTimeoutException.class,
          SSLException.class,
          CertificateException.class,
          AuthenticationException.class,
          AuthorizationException.class,
          RetriableException.class);

  private RegistryFaults() {}

  /** The failure itself, or a {@link RegistryUnavailableException} if the registry caused it. */
  static RuntimeException sorted(RuntimeException failure) {
    if (failure instanceof RegistryUnavailableException) {
      return failure;
    }
    Throwable cause = failure;
    for (int depth = 0; cause != null && depth < DEEPEST_CAUSE; depth++) {
      if (isRegistrys(cause)) {
        return new RegistryUnavailableException(
            "the serde cannot use the schema registry: " + Failures.describe(cause), failure);
      }
      cause = cause.getCause();
    }
    return failure;
  }

  private static boolean isRegistrys(Throwable cause) {
    if (cause.getClass().getSimpleName().equals("RestClientException")) {
      // Its class is not on our class path, but its message always ends with the code.
      return !String.valueOf(cause.getMessage()).endsWith("error code: " + NO_SUCH_SCHEMA);
    }
    return KINDS.stream().anyMatch(kind -> kind.isInstance(cause)) || aroseInRestClient(cause);
  }

  /** A reply that is cut short or is not JSON gives Confluent's client a plain IOException. */
  private static boolean aroseInRestClient(Throwable cause) {
    for (StackTraceElement frame : cause.getStackTrace()) {
      if (frame.getClassName().endsWith(".client.rest.RestService")) {
        return true;
      }
    }
    return false;
  }
}
