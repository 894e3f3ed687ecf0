/**
 * One archived session's band energies and model results, window by window. They are read from the
 * archive where it has them, and otherwise computed from the samples as the pipeline would.
 */
package org.affectstream.analysis.windows;
