/**
 * What all routes share: access checks, errors, event streams and long jobs. It knows nothing of
 * EEG.
 */
package org.affectstream.web.http;
