/** Places markers in sessions, and pairs them into trials. That makes a study of an archive. */
package org.affectstream.store.label;
