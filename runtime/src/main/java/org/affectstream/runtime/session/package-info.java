/**
 * The chunk, and the one rule that says whether it is new, a repeat or refused. The features stage
 * and the store both apply the rule to the same records, so they take the same samples.
 */
package org.affectstream.runtime.session;
