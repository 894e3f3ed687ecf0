/**
 * The entry point of the command line. Each package below holds one group of commands, and {@code
 * Affect} lists the groups.
 */
package org.affectstream.ops.cli;
