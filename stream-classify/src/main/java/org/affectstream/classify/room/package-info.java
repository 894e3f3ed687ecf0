/**
 * Sums up the results of everyone in a room, second by second. The classifier's results are brought
 * together on one partition, and held in a store until their second is sent.
 */
package org.affectstream.classify.room;
