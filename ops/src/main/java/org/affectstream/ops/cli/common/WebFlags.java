package org.affectstream.ops.cli.common;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.affectstream.ops.logging.Secrets;
import org.affectstream.runtime.cluster.Ports;
import org.affectstream.runtime.pipeline.StagePlan;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.web.WebOptions;
import org.affectstream.web.WebStage;
import org.affectstream.web.experiment.Experiment;
import org.affectstream.web.http.AllowedOrigins;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that serves the pages. */
public final class WebFlags {
  @Option(
      names = "--web-port",
      paramLabel = "N",
      order = 700,
      description =
          "The pages' port; 0 takes a free one (default: 8080, or a free one if that is taken).")
  private @Nullable Integer port;

  @Option(
      names = "--web-host",
      paramLabel = "ADDRESS",
      order = 701,
      description =
          "The address to serve them on (default: 127.0.0.1). On any but loopback, a token is required.")
  private String host = Ports.LOOPBACK;

  @Option(
      names = "--web-token",
      paramLabel = "TOKEN",
      order = 702,
      description =
          "That token, of 16 characters or more (default: AFFECT_WEB_TOKEN, or a new one, which is printed).")
  private @Nullable String token;

  @Option(
      names = "--experiment",
      paramLabel = "FILE",
      order = 703,
      description =
          "The experiment's timings and stimuli (default: the published timings, with placeholders).")
  private @Nullable Path experiment;

  @Option(
      names = "--allow-origin",
      paramLabel = "ORIGIN",
      split = ",",
      order = 704,
      description =
          "Let the pages of this site, such as http://localhost:5173, read results, and do nothing else.")
  private Set<String> origins = new HashSet<>();

  private @Nullable WebOptions options;
  private volatile @Nullable String url;

  /** Refuses bad flags, a taken port and a bad experiment. Call it before anything slow. */
  public void check() {
    WebOptions checked = options();
    if (port != null) {
      Ports.checkFree(checked.host(), port, "--web-port");
    }
  }

  /** The web stage, to be added to a pipeline's plans. */
  public StagePlan plan(ClientSettings settings, Path archive) {
    WebOptions checked = options();
    boolean madeUp = checked.token() != null && givenToken() == null;
    return new StagePlan(
        WebStage.NAME,
        () -> {
          WebStage stage = WebStage.start(settings, archive, checked);
          url = stage.url() + (madeUp ? "?token=" + checked.token() : "");
          return stage;
        });
  }

  /** The address to print once the stage has started. It holds the token if the user gave none. */
  public String url() {
    return Objects.requireNonNull(url, "the web stage has not started");
  }

  private WebOptions options() {
    if (options == null) {
      options =
          new WebOptions(
              host,
              port,
              givenToken(),
              experiment == null ? Experiment.withPlaceholders() : Experiment.read(experiment),
              new AllowedOrigins(origins));
      Optional.ofNullable(options.token()).ifPresent(Secrets::add);
    }
    return options;
  }

  private @Nullable String givenToken() {
    String variable = System.getenv("AFFECT_WEB_TOKEN");
    return token != null || variable == null || variable.isBlank() ? token : variable;
  }
}
