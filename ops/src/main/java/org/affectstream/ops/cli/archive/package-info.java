/**
 * The commands that work on an archive. They parse flags and print; the work is in {@code analysis}
 * and {@code store}.
 */
package org.affectstream.ops.cli.archive;
