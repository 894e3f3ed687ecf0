/**
 * Follows the topics, and keeps the latest state of each headset for the wall. It also serves the
 * event streams and takes markers.
 */
package org.affectstream.web.live;
