package org.affectstream.core.signal;

import java.util.List;

/** A left site and its mirror. */
public record SitePair(Site left, Site right) {
  /** The pairs that have both members among the sites, in the order of their left members. */
  public static List<SitePair> among(List<Site> sites) {
    return sites.stream()
        .distinct()
        .filter(site -> site.side() == Site.Side.LEFT && sites.contains(site.mirror()))
        .map(site -> new SitePair(site, site.mirror()))
        .toList();
  }

  @Override
  public String toString() {
    return left + "/" + right;
  }
}
