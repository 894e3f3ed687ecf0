package org.affectstream.analysis.review;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.affectstream.analysis.ArchivedModels;
import org.affectstream.analysis.windows.BandWindow;
import org.affectstream.analysis.windows.ResultWindow;
import org.affectstream.analysis.windows.SessionWindows;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.model.Model;
import org.affectstream.core.session.ModelRun;
import org.affectstream.runtime.models.ModelRegistry;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.store.Archive;
import org.affectstream.store.label.MarkerIndex;
import org.affectstream.store.label.Timeline;
import org.affectstream.store.session.ArchivedSession;

/**
 * One session with its windows in memory. Its samples stay on the disk.
 *
 * @param timeline as the archive has it
 * @param results by the models' names
 * @param models the archived ones that can be applied to it
 */
public record Review(
    Archive archive,
    Timeline timeline,
    List<BandWindow> bands,
    Map<String, List<ResultWindow>> results,
    List<Model> models) {

  /** The band events are most of the work, so the rest is read beside them. */
  public static Review of(Archive archive, ArchivedSession session, Feedback feedback) {
    CompletableFuture<List<BandWindow>> bands =
        CompletableFuture.supplyAsync(() -> SessionWindows.bands(archive, session, feedback));
    Timeline timeline = archive.timeline(session);
    Map<String, List<ResultWindow>> results = SessionWindows.results(archive, session);
    List<Model> models =
        ArchivedModels.of(archive).published().stream()
            .map(ModelRegistry.Published::model)
            .filter(model -> session.info().simulated() || !model.simulated())
            .filter(model -> ModelRun.mismatch(model, session.info().layout()).isEmpty())
            .toList();
    try {
      return new Review(archive, timeline, bands.join(), results, models);
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  public ArchivedSession session() {
    return timeline.session();
  }

  /** As it will be once these markers have reached the archive. */
  public Timeline timelineWith(List<Marker> sent) {
    return sent.isEmpty()
        ? timeline
        : Timeline.of(
            session(),
            new MarkerIndex(
                Stream.concat(archive.markers().all().stream(), sent.stream()).toList(),
                archive::sessions));
  }

  public Model model(String id) {
    return models.stream()
        .filter(model -> model.id().equals(id))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException("the archive has no model '" + id + "' that fits this session"));
  }
}
