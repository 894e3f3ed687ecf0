/**
 * Takes a person who has withdrawn their consent off a cluster: from the topics and from the
 * stages' state. It then looks at both again, and reports what is left.
 */
package org.affectstream.analysis.consent;
