/**
 * Trains models, and scores methods on people or trials that they were not fitted to. A study's
 * signal is measured once, and every fold reuses the measurements. The gate for new models is here
 * too.
 */
package org.affectstream.core.evaluation;
