/**
 * Reads a lab's table of headsets. Each row becomes a live source: a device, or a stream of Lab
 * Streaming Layer.
 */
package org.affectstream.producer.rig;
