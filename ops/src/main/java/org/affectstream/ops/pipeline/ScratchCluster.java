package org.affectstream.ops.pipeline;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.affectstream.ops.broker.LocalCluster;
import org.affectstream.runtime.pipeline.Folders;
import org.affectstream.schemas.ClientSettings;

/** A broker and a registry on free ports, whose data goes when they stop. */
public final class ScratchCluster implements AutoCloseable {
  private final Path folder;
  private final CompletableFuture<LocalCluster> cluster;

  private ScratchCluster(Path folder) {
    this.folder = folder;
    cluster =
        CompletableFuture.supplyAsync(
            () -> LocalCluster.start(folder, 0, 0),
            task -> new Thread(task, "cluster-start").start());
  }

  /** Returns at once, so that a model can be trained meanwhile. */
  public static ScratchCluster startInBackground() {
    try {
      return new ScratchCluster(Files.createTempDirectory("affect-"));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot make a temporary folder: " + e.getMessage(), e);
    }
  }

  /** Waits until it has started. */
  public ClientSettings settings() {
    try {
      return cluster.join().settings();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** For other files that are not worth keeping. */
  public Path folder() {
    return folder;
  }

  @Override
  public void close() {
    try {
      LocalCluster started = cluster.exceptionally(failure -> null).join();
      if (started != null) {
        started.close();
      }
    } finally {
      Folders.delete(folder);
    }
  }
}
