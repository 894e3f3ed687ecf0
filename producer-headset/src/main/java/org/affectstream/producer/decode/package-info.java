/**
 * From a board's bytes to frames of counts. A decoder finds its place again after damaged bytes,
 * however the reads are cut.
 */
package org.affectstream.producer.decode;
