/**
 * What the review page shows of one archived session, at any zoom and in a bounded size. It also
 * makes the markers by which a trial is added, corrected or excluded without rewriting anything.
 */
package org.affectstream.analysis.review;
