/**
 * The stage that turns chunks into band energies and features. It keeps what a restart needs of
 * each open session.
 */
package org.affectstream.features;
