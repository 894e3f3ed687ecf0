/**
 * Runs live headsets, whatever their signal comes from. A {@link
 * org.affectstream.producer.live.LiveSource} gives blocks of samples; this package keeps it
 * connected, cuts the blocks into sessions and chunks, and places live markers on them.
 */
package org.affectstream.producer.live;
