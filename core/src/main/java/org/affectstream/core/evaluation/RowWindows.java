package org.affectstream.core.evaluation;

import java.util.List;

/**
 * The usable windows of one row, in order.
 *
 * @param leadIn those just before the row that are in no row; they count only for smoothing
 * @param baselineOddities shape [windows of the row's baseline][oddities]; empty if it needs none
 * @param rejected how many of the row's windows are not among them
 */
record RowWindows(
    List<MeasuredWindow> own,
    List<MeasuredWindow> leadIn,
    List<double[]> baselineOddities,
    int rejected) {}
