package org.affectstream.core.evaluation;

import java.util.List;
import java.util.Set;
import org.affectstream.core.base.InputException;
import org.affectstream.core.signal.Site;
import org.jspecify.annotations.Nullable;

/**
 * Which sites the user asks for.
 *
 * @param only null for all that the recordings share
 * @param averageReference whether the reference is the mean of the sites that are kept
 */
public record SiteChoice(@Nullable List<Site> only, List<Site> without, boolean averageReference) {
  public SiteChoice {
    if (only != null && Set.copyOf(only).size() != only.size()) {
      throw new InputException("--sites names a site twice: " + Site.join(only));
    }
  }
}
