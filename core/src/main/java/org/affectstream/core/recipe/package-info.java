/**
 * From a window of signal to features. A recipe measures each window alone, calibrates by the
 * person's baseline, and only then learns from labels.
 */
package org.affectstream.core.recipe;
