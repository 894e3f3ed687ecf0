package org.affectstream.ops.registry;

/** A refusal with one of Confluent's error codes, whose first three digits are the HTTP status. */
final class RegistryError extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final int code;

  RegistryError(int code, String message) {
    super(message);
    this.code = code;
  }

  int status() {
    return code < 1000 ? code : code / 100;
  }
}
