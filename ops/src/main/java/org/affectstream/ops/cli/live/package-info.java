/**
 * The commands that put models to use, online and offline. The demo and the benchmarks' flags are
 * here too.
 */
package org.affectstream.ops.cli.live;
