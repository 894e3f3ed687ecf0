/**
 * The commands that send signal and markers. They turn flags into the producer's sources and
 * outlets.
 */
package org.affectstream.ops.cli.headsets;
