package org.affectstream.web.http;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.javalin.http.NotFoundResponse;
import io.javalin.http.ServiceUnavailableResponse;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.affectstream.core.base.Failures;
import org.affectstream.core.base.Feedback;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Work that takes minutes, done one piece at a time while its page asks how it is going. */
public final class Jobs implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Jobs.class);
  private static final int MOST_KEPT = 100;
  private static final int MOST_WARNINGS = 20;

  /** The work; its result is sent as JSON. */
  public interface Work {
    Record run(Feedback feedback) throws InterruptedException;
  }

  /** Once done, either the result or the error is set. */
  record Status(
      String id,
      boolean done,
      String progress,
      List<String> warnings,
      @Nullable Object result,
      @Nullable String error) {}

  private final Map<String, Job> jobs = new LinkedHashMap<>();
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(
          work -> {
            Thread thread = new Thread(work, "web-jobs");
            thread.setDaemon(true);
            return thread;
          });

  public void addTo(RoutesConfig routes) {
    routes.get(
        "/api/jobs/{id}", request -> Replies.json(request, find(request.pathParam("id")).status()));
  }

  /** Answers the request with the new job. */
  public void start(Context request, Work work) {
    Job job = new Job();
    keep(job);
    worker.execute(() -> job.run(work));
    Replies.json(request.status(HttpStatus.ACCEPTED), job.status());
  }

  @Override
  public void close() {
    worker.shutdownNow();
  }

  private synchronized void keep(Job job) {
    if (jobs.size() == MOST_KEPT) {
      Job oldest = jobs.values().iterator().next();
      if (!oldest.status().done()) {
        throw new ServiceUnavailableResponse(MOST_KEPT + " jobs are waiting, which is the limit");
      }
      jobs.remove(oldest.id);
    }
    jobs.put(job.id, job);
  }

  private synchronized Job find(String id) {
    return Optional.ofNullable(jobs.get(id))
        .orElseThrow(
            () ->
                new NotFoundResponse(
                    "there is no such job; if the server was restarted, start the work again"));
  }

  private static final class Job implements Feedback {
    private final String id = UUID.randomUUID().toString();
    private final List<String> warnings = new CopyOnWriteArrayList<>();
    private volatile String progress = "waiting for its turn";
    private volatile @Nullable Status outcome;

    @Override
    public void warn(String message) {
      if (warnings.size() < MOST_WARNINGS && !warnings.contains(message)) {
        warnings.add(message);
      }
    }

    @Override
    public void progress(String task, long done, long total) {
      progress = total > 1 ? task + ": " + done + " of " + total : task;
    }

    Status status() {
      return Objects.requireNonNullElse(
          outcome, new Status(id, false, progress, warnings, null, null));
    }

    void run(Work work) {
      progress = "working";
      try {
        outcome = new Status(id, true, "", warnings, work.run(this), null);
      } catch (RuntimeException | InterruptedException | OutOfMemoryError e) {
        LOG.info("A job of the web pages failed", e);
        outcome = new Status(id, true, "", warnings, null, Failures.describe(e));
      }
    }
  }
}
