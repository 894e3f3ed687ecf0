package org.affectstream.runtime.models;

/** How a model came to be active. */
public enum ActivationAction {
  /** Without the gate. */
  ACTIVATED,
  /** Through the gate. */
  PROMOTED,
  /** Although the gate refused it. */
  FORCED,
  ROLLED_BACK
}
