package org.affectstream.core.evaluation;

import org.affectstream.core.base.InputException;

/** The study is too small for the split that was asked for. Another split may do. */
final class CannotHoldOut extends InputException {
  private static final long serialVersionUID = 1L;

  private final String finding;

  CannotHoldOut(Design design, String finding, String advice) {
    super(design.study() + ": " + finding + "; " + advice);
    this.finding = design.study() + ": " + finding;
  }

  /** The message without its advice. */
  String finding() {
    return finding;
  }
}
