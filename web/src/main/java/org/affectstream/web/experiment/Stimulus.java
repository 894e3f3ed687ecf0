package org.affectstream.web.experiment;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A picture or clip.
 *
 * @param norm its valence in the table of norms, on that table's scale
 * @param file null for a placeholder
 */
record Stimulus(String name, double norm, boolean positive, @Nullable Path file) {}
