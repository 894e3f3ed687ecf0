package org.affectstream.ops.metrics;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.ToDoubleFunction;
import org.affectstream.core.base.Json;
import org.affectstream.ops.net.HttpServers;
import org.affectstream.runtime.cluster.Reader;
import org.affectstream.runtime.pipeline.Pipeline;
import org.jspecify.annotations.Nullable;

/**
 * Serves one process's {@code /metrics} for Prometheus, {@code /health} (no stage has failed) and
 * {@code /ready} (every stage is taking work). It shows no ids and no signal.
 */
public final class MetricsServer implements AutoCloseable {
  private final PrometheusMeterRegistry meters =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final ExecutorService workers = Executors.newFixedThreadPool(2);
  private final HttpServer server;
  private volatile @Nullable Pipeline pipeline;

  public MetricsServer(InetSocketAddress address) {
    server = HttpServers.plain(address, "--metrics-port or --metrics-host");
    new JvmMemoryMetrics().bindTo(meters);
    new UptimeMetrics().bindTo(meters);
    server.createContext("/", this::handle).getFilters().add(HttpServers.NO_WEB_PAGES);
    server.setExecutor(workers);
    server.start();
  }

  public String url() {
    return "http://"
        + server.getAddress().getHostString()
        + ":"
        + server.getAddress().getPort()
        + "/metrics";
  }

  public MeterRegistry meters() {
    return meters;
  }

  /** Until this is called, the process counts as healthy, but not as ready. */
  public void watch(Pipeline watched) {
    pipeline = watched;
    for (Pipeline.Health stage : watched.health()) {
      String name = stage.stage();
      Gauge.builder("affect.stage.running", () -> of(name, health -> health.running() ? 1 : 0))
          .description("1 while this process's instance of the stage is taking work")
          .tag("stage", name)
          .register(meters);
      FunctionCounter.builder(
              "affect.stage.restarts", this, self -> of(name, Pipeline.Health::restarts))
          .description("Times that this process has started the stage again after a failure")
          .tag("stage", name)
          .register(meters);
      if (name.equals(Reader.STORE.stage())) {
        FunctionCounter.builder(
                "affect.archive.missed.records",
                this,
                self -> of(name, Pipeline.Health::missedRecords))
            .description(
                "Records that were gone from the topics before this process could archive them")
            .register(meters);
      }
    }
  }

  @Override
  public void close() {
    server.stop(0);
    workers.shutdown();
    meters.close();
  }

  private double of(String stage, ToDoubleFunction<Pipeline.Health> figure) {
    return stages().stream()
        .filter(health -> health.stage().equals(stage))
        .mapToDouble(figure)
        .sum();
  }

  private List<Pipeline.Health> stages() {
    Pipeline watched = pipeline;
    return watched == null ? List.of() : watched.health();
  }

  private void handle(HttpExchange exchange) throws IOException {
    List<Pipeline.Health> stages = stages();
    switch (exchange.getRequestURI().getPath()) {
      case "/metrics" ->
          HttpServers.reply(
              exchange, 200, "text/plain; version=0.0.4; charset=utf-8", meters.scrape());
      case "/health" ->
          verdict(exchange, stages.stream().allMatch(stage -> stage.failure() == null), stages);
      case "/ready" ->
          verdict(
              exchange,
              !stages.isEmpty() && stages.stream().allMatch(Pipeline.Health::running),
              stages);
      default ->
          HttpServers.reply(exchange, 404, "text/plain", "Try /metrics, /health or /ready.\n");
    }
  }

  private static void verdict(HttpExchange exchange, boolean ok, List<Pipeline.Health> stages)
      throws IOException {
    HttpServers.reply(exchange, ok ? 200 : 503, "application/json", Json.line(stages));
  }
}
