/**
 * Runs an experiment: stimuli, ratings and their markers. It can then train a model of the person's
 * own.
 */
package org.affectstream.web.experiment;
