package org.affectstream.core.base;

/**
 * Something the user gave is wrong. The message is shown as it is, without a stack trace, so it
 * names the file, the place and the cause, and the flag that settles it where there is one.
 */
public class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
