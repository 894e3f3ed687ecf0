package org.affectstream.analysis;

import org.affectstream.runtime.models.ModelEvents;
import org.affectstream.runtime.models.ModelRegistry;
import org.affectstream.schemas.Topic;
import org.affectstream.store.Archive;
import org.affectstream.store.table.EventTable;

/** The models that an archive has kept, with those that were later removed from the cluster. */
public final class ArchivedModels {
  private ArchivedModels() {}

  public static ModelRegistry of(Archive archive) {
    ModelRegistry registry = new ModelRegistry();
    archive.events(
        new EventTable<>(Topic.MODELS),
        event -> {
          if (!ModelEvents.isRemoval(event)) {
            registry.apply(event);
          }
        });
    return registry;
  }
}
