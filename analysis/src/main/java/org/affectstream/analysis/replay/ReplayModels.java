package org.affectstream.analysis.replay;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.model.Model;
import org.affectstream.core.session.ModelChoice;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.FeaturesEvent;
import org.affectstream.store.Archive;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.table.EventTable;
import org.jspecify.annotations.Nullable;

/**
 * Sends each window to the models that the archive's feature events name for it, or to one model.
 */
final class ReplayModels implements ModelChoice {
  /** The models of one session, and the sorted first samples of each one's windows. */
  private record Use(List<Model> models, Map<String, long[]> windows) {}

  private static final EventTable<FeaturesEvent> NAMES =
      new EventTable<>(Topic.FEATURES, Set.of("model", "firstSample"));

  private final Function<String, Optional<Model>> known;
  private final @Nullable Model only;
  private final Map<String, Use> bySession = new ConcurrentHashMap<>();

  /**
   * @param only null to follow the archive
   */
  ReplayModels(Function<String, Optional<Model>> known, @Nullable Model only) {
    this.known = known;
    this.only = only;
  }

  /** Gets ready for these sessions, and forgets the ones before. */
  void prepare(Archive archive, List<ArchivedSession> sessions) {
    bySession.clear();
    for (ArchivedSession session : sessions) {
      if (only == null) {
        bySession.put(session.name(), archivedUse(archive, session));
      } else if (only.simulated() && !session.info().simulated()) {
        throw new InputException(
            "model " + only.id() + " was trained on simulated signal, and " + session + " is real");
      }
    }
  }

  Optional<Model> model(String id) {
    return only != null && only.id().equals(id) ? Optional.of(only) : known.apply(id);
  }

  @Override
  public List<Model> modelsFor(SessionInfo session) {
    Use use = bySession.get(session.session());
    return only != null ? List.of(only) : use == null ? List.of() : use.models();
  }

  @Override
  public boolean applies(SessionInfo session, Model model, long firstSample) {
    Use use = bySession.get(session.session());
    return use == null
        || Arrays.binarySearch(use.windows().getOrDefault(model.id(), new long[0]), firstSample)
            >= 0;
  }

  private Use archivedUse(Archive archive, ArchivedSession session) {
    Map<String, LongStream.Builder> named = new TreeMap<>();
    archive.events(
        NAMES,
        session,
        event ->
            named
                .computeIfAbsent(event.getModel(), unused -> LongStream.builder())
                .add(event.getFirstSample()));
    List<Model> models = new ArrayList<>();
    Map<String, long[]> windows = new HashMap<>();
    named.forEach(
        (id, firsts) -> {
          models.add(
              known
                  .apply(id)
                  .orElseThrow(
                      () ->
                          new InputException(
                              session
                                  + " used model "
                                  + id
                                  + ", which neither the archive nor the cluster has; choose one with --model")));
          windows.put(id, firsts.build().sorted().toArray());
        });
    return new Use(models, windows);
  }
}
