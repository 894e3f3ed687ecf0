package org.affectstream.web;

import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.JavalinConfig;
import io.javalin.util.JavalinBindException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import org.affectstream.core.base.InputException;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.runtime.pipeline.Stage;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.web.experiment.ExperimentRoutes;
import org.affectstream.web.http.Assets;
import org.affectstream.web.http.EventStreams;
import org.affectstream.web.http.Guard;
import org.affectstream.web.http.Jobs;
import org.affectstream.web.http.Replies;
import org.affectstream.web.library.ArchiveCache;
import org.affectstream.web.library.ArchiveRoutes;
import org.affectstream.web.library.ModelRoutes;
import org.affectstream.web.library.ReviewRoutes;
import org.affectstream.web.live.LiveRoutes;
import org.affectstream.web.live.MarkerDesk;
import org.affectstream.web.live.RoomBoard;
import org.affectstream.web.live.RoomFeed;
import org.affectstream.web.live.RoomRoutes;
import org.affectstream.web.live.Wall;
import org.affectstream.web.live.WallFeed;

/** Serves the lab's pages and the JSON API. It rides out a broker's absence, so it never fails. */
public final class WebStage implements Stage {
  public static final String NAME = "web";

  private static final int LARGEST_REQUEST_BYTES = 256 << 10;

  private final ClientSettings settings;
  private final Path archive;
  private final WebOptions options;
  private final Wall wall;
  private final RoomBoard rooms;
  private final EventStreams streams = new EventStreams();
  private final Jobs jobs = new Jobs();
  private final MarkerDesk markers;
  private final WallFeed feed;
  private final RoomFeed roomFeed;
  private final Javalin server;

  private WebStage(ClientSettings settings, Path archive, WebOptions options) {
    this.settings = settings;
    this.archive = archive;
    this.options = options;
    int minutes = settings.positive(Wall.MINUTES, (int) Wall.FORGOTTEN_AFTER.toMinutes());
    wall = new Wall(InstantSource.system(), Duration.ofMinutes(minutes));
    markers = new MarkerDesk(settings, wall);
    feed = new WallFeed(settings, wall);
    rooms = new RoomBoard(wall, InstantSource.system());
    roomFeed = new RoomFeed(settings, rooms);
    try {
      server = listen();
    } catch (RuntimeException e) {
      feed.close();
      roomFeed.close();
      markers.close();
      throw e;
    }
  }

  /** Returns once the port is open. The archive need not exist yet. */
  public static WebStage start(ClientSettings settings, Path archive, WebOptions options) {
    return new WebStage(settings, archive, options);
  }

  /** The wall's address, without the token. */
  public String url() {
    return "http://" + options.hostInUrl() + ":" + server.port() + "/";
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public void awaitRunning(Duration timeout) {
    feed.awaitFollowing(timeout);
  }

  @Override
  public Optional<Throwable> failure() {
    return Optional.empty();
  }

  @Override
  public void close() {
    streams.close();
    jobs.close();
    server.stop();
    feed.close();
    roomFeed.close();
    markers.close();
  }

  private Javalin listen() {
    Integer given = options.port();
    if (given != null) {
      return listen(given);
    }
    try {
      return listen(WebOptions.USUAL_PORT);
    } catch (InputException taken) {
      return listen(0);
    }
  }

  private Javalin listen(int port) {
    Ports.checkFree(options.host(), port, "--web-port");
    try {
      return Javalin.create(this::configure).start(options.host(), port);
    } catch (JavalinBindException e) {
      throw new InputException(
          "port " + port + " cannot be used. Choose another with --web-port", e);
    }
  }

  private void configure(JavalinConfig config) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.compressionStrategy = CompressionStrategy.NONE;
    config.http.maxRequestSize = LARGEST_REQUEST_BYTES;
    config.routes.before(new Guard(options.hostInUrl(), options.token(), options.allowed()));
    Replies.explainFailures(config.routes);
    Assets.addTo(config.routes);
    jobs.addTo(config.routes);
    new RoomRoutes(rooms, markers).addTo(config.routes);
    new LiveRoutes(settings, wall, rooms, streams, markers).addTo(config.routes);
    new ModelRoutes(settings, archive, jobs).addTo(config.routes);
    ArchiveCache cache = new ArchiveCache(archive);
    new ArchiveRoutes(cache).addTo(config.routes);
    new ReviewRoutes(cache, markers, jobs).addTo(config.routes);
    new ExperimentRoutes(
            settings, archive, options.experiment(), options.address(), wall, markers, jobs)
        .addTo(config.routes);
  }
}
