package org.affectstream.core.recipe.fghanet;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import org.affectstream.core.base.InputException;

/** Which training stages run: all three, or one of the paper's ablations. */
public enum Stages {
  /** The original branch alone. */
  FIRST("1"),
  /** The mirror branch enters the last stage untrained. */
  FIRST_AND_LAST("1+3"),
  ALL("1+2+3");

  private final String text;

  Stages(String text) {
    this.text = text;
  }

  /** From "1", "1+3" or "1+2+3"; commas may stand for the plus signs. */
  @JsonCreator
  public static Stages of(String text) {
    String plain = text.replace(" ", "").replace(',', '+');
    return Arrays.stream(values())
        .filter(stages -> stages.text.equals(plain))
        .findFirst()
        .orElseThrow(
            () -> new InputException("--stages must be 1, 1+3 or 1+2+3, got '" + text + "'"));
  }

  @JsonValue
  @Override
  public String toString() {
    return text;
  }
}
