/**
 * Statistics over the people of an audience: means and paired differences with their intervals,
 * band power against each person's baseline, and synchrony. The unit is always the person, since
 * one person's windows are not independent.
 */
package org.affectstream.core.audience;
