package org.affectstream.analysis;

import org.affectstream.runtime.models.ModelRegistry;
import org.affectstream.schemas.Topic;
import org.affectstream.store.Archive;
import org.affectstream.store.table.EventTable;

/** The models that an archive has kept. */
public final class ArchivedModels {
  private ArchivedModels() {}

  public static ModelRegistry of(Archive archive) {
    ModelRegistry registry = new ModelRegistry();
    archive.events(new EventTable<>(Topic.MODELS), registry::apply);
    return registry;
  }
}
