/**
 * The commands that start, serve and watch the pipeline. They run until they are stopped, or report
 * and end.
 */
package org.affectstream.ops.cli.cluster;
