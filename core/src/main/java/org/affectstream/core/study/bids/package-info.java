/**
 * Makes a study of a BIDS-EEG folder. The user names the columns that hold labels, baselines and
 * ratings, after a listing has shown them.
 */
package org.affectstream.core.study.bids;
