package org.affectstream.core.recording;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.affectstream.core.base.InputException;

/** A unit of voltage. */
public enum Unit {
  NANOVOLT("nV", 1e-3),
  MICROVOLT("uV", 1),
  MILLIVOLT("mV", 1e3),
  VOLT("V", 1e6);

  private final String symbol;
  private final double microvolts;

  Unit(String symbol, double microvolts) {
    this.symbol = symbol;
    this.microvolts = microvolts;
  }

  /** How many microvolts one of these is. */
  public double microvolts() {
    return microvolts;
  }

  /** The unit with this symbol or name, in any letter case and with any spelling of micro. */
  public static Optional<Unit> find(String text) {
    String plain =
        text.strip()
            .toLowerCase(Locale.ROOT)
            .replaceFirst("^(µ|μ|âµ|î¼|ƒê|\u0083ê|micro[ -]?)", "u")
            .replaceFirst("^milli[ -]?", "m")
            .replaceFirst("^nano[ -]?", "n")
            .replaceFirst("volts?$", "v");
    return Arrays.stream(values()).filter(unit -> unit.symbol.equalsIgnoreCase(plain)).findFirst();
  }

  public static Unit of(String text) {
    return find(text)
        .orElseThrow(() -> new InputException("'" + text + "' is not a unit; use uV, mV, V or nV"));
  }

  @Override
  public String toString() {
    return symbol;
  }
}
