/**
 * The benchmarks behind {@code affect bench}. Their signal is simulated, and their models are there
 * only to cost what real ones do.
 */
package org.affectstream.ops.bench;
