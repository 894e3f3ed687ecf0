/**
 * Holds today's code to what a release stored and to the programs written against it. The files are
 * made by {@code freeze_release.py}, with the release's own code, and are never made again.
 */
package org.affectstream.ops.released;
