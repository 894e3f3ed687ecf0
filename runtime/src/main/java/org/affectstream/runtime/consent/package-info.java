/**
 * The lasting record of who has withdrawn their consent, which holds hashes and no ids. It is kept
 * on a topic that the stages follow, so that they drop the person's data and do not take it again.
 */
package org.affectstream.runtime.consent;
