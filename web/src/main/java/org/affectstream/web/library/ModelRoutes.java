package org.affectstream.web.library;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.affectstream.analysis.Promotion;
import org.affectstream.analysis.TrainingRecords;
import org.affectstream.core.model.Model;
import org.affectstream.core.report.ModelReport;
import org.affectstream.runtime.models.ActiveModel;
import org.affectstream.runtime.models.ModelCatalog;
import org.affectstream.runtime.models.ModelPublisher;
import org.affectstream.runtime.models.ModelRegistry;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.web.http.Jobs;
import org.affectstream.web.http.Replies;
import org.jspecify.annotations.Nullable;

/** The API of published models. It offers no way round the gate. */
public final class ModelRoutes {
  private record Listed(@JsonUnwrapped ModelCard card, String published, boolean active) {}

  private record Step(String time, String action, @Nullable String model) {}

  /**
   * @param model null when nothing is left after a rollback
   */
  private record Role(
      String name, @Nullable String participant, @Nullable String model, List<Step> history) {}

  private record Listing(List<Listed> models, List<Role> roles) {}

  record ModelId(String model) {
    ModelId {
      Replies.required(model, "'model'");
    }
  }

  private record Judged(boolean active, String text) {}

  private record RolledBack(@Nullable String model) {}

  private final ClientSettings settings;
  private final Path archive;
  private final Jobs jobs;

  public ModelRoutes(ClientSettings settings, Path archive, Jobs jobs) {
    this.settings = settings;
    this.archive = archive;
    this.jobs = jobs;
  }

  public void addTo(RoutesConfig routes) {
    routes.get("/api/models", this::list);
    routes.get("/api/models/{id}/report", this::report);
    routes.get(
        "/api/command-flags", request -> Replies.json(request, CommandFlags.of(settings, archive)));
    routes.post("/api/promotions", this::promote);
    routes.post("/api/rollbacks", this::rollBack);
  }

  private void list(Context request) {
    ModelRegistry registry = ModelCatalog.read(settings);
    List<Listed> models =
        registry.published().stream()
            .map(
                each ->
                    new Listed(
                        ModelCard.of(each.model()),
                        each.time().toString(),
                        registry.isActive(each.model())))
            .toList();
    Replies.json(
        request, new Listing(models, registry.active().stream().map(ModelRoutes::role).toList()));
  }

  private void report(Context request) throws IOException {
    Model model = find(request.pathParam("id"), ModelCatalog.read(settings));
    Path stored = new TrainingRecords(archive).report(model);
    Replies.report(
        request,
        Files.isRegularFile(stored)
            ? Files.readAllBytes(stored)
            : ModelReport.html(model).getBytes(StandardCharsets.UTF_8));
  }

  private void promote(Context request) {
    Model model = find(Replies.body(request, ModelId.class).model(), ModelCatalog.read(settings));
    jobs.start(
        request,
        feedback -> {
          Promotion promotion = Promotion.run(settings, archive, model, false, feedback);
          return new Judged(promotion.isActive(), promotion.text());
        });
  }

  /** The caller names the active model, so that a second click undoes nothing more. */
  private void rollBack(Context request) {
    String id = Replies.body(request, ModelId.class).model();
    Model model = find(id, ModelCatalog.read(settings));
    try (ModelPublisher publisher = new ModelPublisher(settings)) {
      Replies.json(request, new RolledBack(publisher.rollBack(model).map(Model::id).orElse(null)));
    }
  }

  private static Model find(String id, ModelRegistry registry) {
    return registry
        .model(id)
        .orElseThrow(() -> new NotFoundResponse("no published model has that id"));
  }

  private static Role role(ActiveModel active) {
    return new Role(
        active.name(),
        active.participant(),
        active.model() == null ? null : active.model().id(),
        active.history().stream()
            .map(step -> new Step(step.getTime().toString(), step.getAction(), step.getModel()))
            .toList());
  }
}
