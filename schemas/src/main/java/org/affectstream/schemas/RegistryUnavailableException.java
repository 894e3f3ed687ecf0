package org.affectstream.schemas;

/** The registry does not answer. No record is at fault, so none should be skipped because of it. */
public final class RegistryUnavailableException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  RegistryUnavailableException(String message) {
    super(message);
  }
}
