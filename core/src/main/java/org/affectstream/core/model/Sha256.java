package org.affectstream.core.model;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The hash behind ids and fingerprints. */
public final class Sha256 {
  private Sha256() {}

  public static MessageDigest digest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }
}
