package org.affectstream.analysis.replay;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.affectstream.analysis.ArchivedModels;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelFile;
import org.affectstream.runtime.cluster.TopicReader;
import org.affectstream.runtime.models.ModelCatalog;
import org.affectstream.runtime.models.ModelRegistry;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.store.Archive;
import org.jspecify.annotations.Nullable;

/** Finds a model in the archive, or failing that on the cluster. */
public final class KnownModels {
  private final ModelRegistry archived;
  private final ClientSettings cluster;
  private @Nullable ModelRegistry published;

  public KnownModels(Archive archive, ClientSettings cluster) {
    archived = ArchivedModels.of(archive);
    this.cluster = cluster;
  }

  public Optional<Model> withId(String id) {
    return archived.model(id).or(() -> published().model(id));
  }

  /** By its id or the start of that; any other text names its file. */
  public Model named(String text) {
    if (!text.matches("[0-9a-f]+") || Files.isRegularFile(Path.of(text))) {
      return ModelFile.read(Path.of(text));
    }
    boolean inArchive =
        archived.published().stream().anyMatch(each -> each.model().id().startsWith(text));
    return (inArchive ? archived : published()).find(text);
  }

  private synchronized ModelRegistry published() {
    if (published == null) {
      try (TopicReader reader = new TopicReader(cluster)) {
        published = reader.exists(Topic.MODELS) ? ModelCatalog.read(cluster) : new ModelRegistry();
      }
    }
    return published;
  }
}
