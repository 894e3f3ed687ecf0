/**
 * The models topic: publishing a model in pieces, and following which ones are active. A broken
 * model never displaces a good one.
 */
package org.affectstream.runtime.models;
