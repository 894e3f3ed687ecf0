/** Runs stages together. It restarts one that fails, and stops them upstream first. */
package org.affectstream.runtime.pipeline;
