package org.affectstream.producer.lsl;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which stream is whose headset. Names and source ids need not be unique, and a sender that
 * restarts comes back as a new stream, so care is needed never to give one person's signal to
 * another. Times are nanoseconds on any one clock. Any thread may call.
 */
final class Assignments {
  /** A like stream that ran beside a headset's own for this long belongs to another sender. */
  private static final long OVERLAP = 3_000_000_000L;

  /** A stream is listed for this long after its last answer. */
  private static final long STILL_LISTED = (long) (Resolver.FORGET_SECONDS * 1e9);

  /** A stream that broke off is most likely dead, and liblsl logs each attempt to reach it. */
  private static final long BETWEEN_RETRIES = 3_000_000_000L;

  private static final int NAMES_SHOWN = 12;

  /** One headset's claim on a stream. */
  static final class Claim {
    private final String wanted;
    private @Nullable Listing stream;
    private boolean broken;
    private boolean silent;
    private boolean takesSuccessor = true;
    private long lastAlive;
    private long lastTried;

    private Claim(String wanted) {
      this.wanted = wanted;
    }
  }

  private final List<Claim> claims = new ArrayList<>();
  private final Map<String, Long> firstSeen = new HashMap<>();

  /** Streams that were a headset's, and are still listed for a few seconds after their end. */
  private final Set<String> former = new HashSet<>();

  private List<Listing> listed = List.of();
  private long now;

  /** For the stream with this name or source id, whenever it appears. */
  synchronized Claim claim(String wanted) {
    Claim claim = new Claim(wanted);
    claims.add(claim);
    return claim;
  }

  synchronized void update(List<Listing> listings, long time) {
    listed = listings;
    now = time;
    Set<String> uids = listings.stream().map(Listing::uid).collect(Collectors.toSet());
    uids.forEach(uid -> firstSeen.putIfAbsent(uid, time));
    firstSeen.keySet().retainAll(uids);
    former.retainAll(uids);
    claims.stream()
        .filter(claim -> claim.stream != null && !isWaiting(claim))
        .forEach(
            claim ->
                claim.lastAlive =
                    claim.silent ? Math.max(claim.lastAlive, time - STILL_LISTED) : time);
  }

  /** Claims the EEG streams that are nobody's, and no headset's sender come back. */
  synchronized Map<Listing, Claim> claimNewcomers() {
    Set<Listing> returned =
        claims.stream().flatMap(claim -> successor(claim).stream()).collect(Collectors.toSet());
    Map<Listing, Claim> newcomers = new LinkedHashMap<>();
    for (Listing stream :
        free().filter(each -> each.holdsEeg() && !mayHaveReturned(each)).toList()) {
      if (!returned.contains(stream)) {
        waitingFor(stream).toList().forEach(this::giveUp);
        Claim claim = claim(stream.name());
        assign(claim, stream);
        newcomers.put(stream, claim);
      }
    }
    return newcomers;
  }

  /** The stream to connect to; the exception says why there is none. */
  synchronized Listing streamFor(Claim claim) throws IOException {
    if (claim.stream == null) {
      return assign(claim, theOneCalled(claim.wanted));
    }
    Listing stream = successor(claim).orElse(claim.stream);
    boolean tooSoon =
        stream.equals(claim.stream) && claim.broken && now - claim.lastTried < BETWEEN_RETRIES;
    if (!firstSeen.containsKey(stream.uid()) || tooSoon) {
      throw new IOException(Inlet.GONE);
    }
    claim.lastTried = now;
    return stream.equals(claim.stream) ? stream : assign(claim, stream);
  }

  synchronized void setBroken(Claim claim, boolean broken) {
    claim.broken = broken;
  }

  synchronized void setSilent(Claim claim, boolean silent) {
    claim.silent = silent;
  }

  /** A like stream that appears later is not this headset's. */
  synchronized void giveUp(Claim claim) {
    claim.takesSuccessor = false;
  }

  /** The stream of the same sender after a restart, if there is no doubt which it is. */
  synchronized Optional<Listing> successor(Claim claim) {
    Listing own = claim.stream;
    if (own == null || !waitingFor(own).toList().equals(List.of(claim))) {
      return Optional.empty();
    }
    List<Listing> like =
        free()
            .filter(own::isLike)
            .filter(
                stream -> firstSeen.getOrDefault(stream.uid(), now) - claim.lastAlive > -OVERLAP)
            .toList();
    return like.size() == 1 ? Optional.of(like.get(0)) : Optional.empty();
  }

  /** A sender can be back before its end is noticed, so a like stream waits until that is known. */
  private boolean mayHaveReturned(Listing stream) {
    long age = now - firstSeen.getOrDefault(stream.uid(), now);
    return claims.stream()
        .filter(
            claim -> claim.takesSuccessor && claim.stream != null && claim.stream.isLike(stream))
        .anyMatch(claim -> !isWaiting(claim) && age < OVERLAP + (claim.silent ? STILL_LISTED : 0));
  }

  private Listing assign(Claim claim, Listing stream) {
    if (claim.stream != null) {
      former.add(claim.stream.uid());
    }
    claim.stream = stream;
    claim.broken = false;
    claim.silent = false;
    claim.lastAlive = now;
    claim.lastTried = now;
    return stream;
  }

  /** A headset often gives its EEG and its motion sensors one name, so EEG goes first. */
  private Listing theOneCalled(String wanted) throws IOException {
    List<Listing> called =
        listed.stream().filter(stream -> stream.isCalled(wanted) && !stream.holdsText()).toList();
    boolean anyEeg = called.stream().anyMatch(Listing::holdsEeg);
    List<Listing> fitting = called.stream().filter(stream -> stream.holdsEeg() || !anyEeg).toList();
    if (fitting.isEmpty()) {
      throw new IOException(
          "no stream of numbers has that name or source id; "
              + (listed.isEmpty() ? "no stream at all was found" : "there are " + titles(listed)));
    }
    if (fitting.size() > 1) {
      throw new IOException(
          "there are "
              + fitting.size()
              + " such streams: "
              + titles(fitting)
              + "; give a source id, or lsl:all");
    }
    return free()
        .filter(fitting::contains)
        .findFirst()
        .orElseThrow(() -> new IOException("another headset of this rig has that stream"));
  }

  private Stream<Listing> free() {
    Set<String> taken = new HashSet<>(former);
    claims.forEach(
        claim -> Optional.ofNullable(claim.stream).map(Listing::uid).ifPresent(taken::add));
    return listed.stream().filter(stream -> !taken.contains(stream.uid()));
  }

  private Stream<Claim> waitingFor(Listing stream) {
    return claims.stream()
        .filter(
            claim ->
                claim.takesSuccessor
                    && claim.stream != null
                    && claim.stream.isLike(stream)
                    && isWaiting(claim));
  }

  private boolean isWaiting(Claim claim) {
    return claim.stream != null && (claim.broken || !firstSeen.containsKey(claim.stream.uid()));
  }

  private static String titles(List<Listing> streams) {
    return streams.stream().limit(NAMES_SHOWN).map(Listing::title).collect(Collectors.joining(", "))
        + (streams.size() > NAMES_SHOWN ? " and more" : "");
  }
}
