/**
 * Matrices, eigenproblems and the other numeric kernels. They know nothing of EEG, and give the
 * same bits on any JDK.
 */
package org.affectstream.core.math;
