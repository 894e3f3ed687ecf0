/**
 * Turns one session's blocks into band energies and features. The features stage and the offline
 * commands both run this code.
 */
package org.affectstream.core.session;
