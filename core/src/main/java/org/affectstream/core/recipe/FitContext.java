package org.affectstream.core.recipe;

import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.signal.Site;

/**
 * What a recipe may need to know beside the examples.
 *
 * @param sites the sites used, in the measurements' order
 * @param classes the name of each label
 */
public record FitContext(List<Site> sites, List<String> classes, long seed, Feedback feedback) {}
