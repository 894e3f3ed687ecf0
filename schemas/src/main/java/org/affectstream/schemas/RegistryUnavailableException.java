package org.affectstream.schemas;

/**
 * The registry does not answer, refuses us, or is not trusted. No record is at fault, so none
 * should be skipped because of it.
 */
public final class RegistryUnavailableException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  RegistryUnavailableException(String message) {
    super(message);
  }

  RegistryUnavailableException(String message, Throwable cause) {
    super(message, cause);
  }
}
