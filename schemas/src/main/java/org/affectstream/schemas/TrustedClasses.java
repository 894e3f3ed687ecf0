package org.affectstream.schemas;

import org.affectstream.schemas.avro.SampleChunk;
import org.apache.avro.util.ClassSecurityValidator;

/** Avro loads no generated class by name until it has been told to trust it. */
final class TrustedClasses {
  private TrustedClasses() {}

  static void install() {
    String generated = SampleChunk.class.getPackageName();
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(
            ClassSecurityValidator.getGlobal(), type -> type.getPackageName().equals(generated)));
  }
}
