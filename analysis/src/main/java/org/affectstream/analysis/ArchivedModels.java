package org.affectstream.analysis;

import org.affectstream.runtime.models.ModelShelf;
import org.affectstream.schemas.Topic;
import org.affectstream.store.Archive;
import org.affectstream.store.table.EventTable;

/** The models that an archive has kept. */
public final class ArchivedModels {
  private ArchivedModels() {}

  public static ModelShelf of(Archive archive) {
    ModelShelf shelf = new ModelShelf();
    archive.events(new EventTable<>(Topic.MODELS), shelf::apply);
    return shelf;
  }
}
