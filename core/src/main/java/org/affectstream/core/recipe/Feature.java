package org.affectstream.core.recipe;

import java.util.List;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;
import org.jspecify.annotations.Nullable;

/**
 * What one feature stands for, so that a classifier's weight on it can be named and put on a head.
 *
 * @param name such as "alpha Fp1/Fp2"
 * @param band null for a feature of no single band
 * @param raisedBy the sites whose power raises it; empty when it belongs to no particular site
 * @param loweredBy the sites whose power lowers it
 */
public record Feature(
    String name, @Nullable Band band, List<Site> raisedBy, List<Site> loweredBy) {}
