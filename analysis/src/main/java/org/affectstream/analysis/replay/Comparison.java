package org.affectstream.analysis.replay;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.affectstream.core.base.Json;
import org.affectstream.core.classifier.OnnxPredictor;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.Sha256;
import org.affectstream.runtime.events.EventJson;
import org.affectstream.schemas.Topic;
import org.affectstream.store.Archive;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.session.Extent;
import org.affectstream.store.table.EventTable;
import org.apache.avro.specific.SpecificRecord;

/**
 * Compares replayed events with archived ones. Of each archived event it keeps a hash, until the
 * replay has given its twin. Twins whose hashes differ are compared field by field afterwards.
 */
public final class Comparison {
  /** How far a number may move between releases and platforms. */
  public static final double TOLERANCE = 1e-9;

  private static final int EXAMPLES_KEPT = 10;

  private record Series(Topic<?> topic, String session) {}

  private final Archive archive;
  private final ReplayPlan plan;
  private final List<ArchivedSession> expected = new ArrayList<>();
  private final Set<String> importedModels = new HashSet<>();
  private final Set<String> ended = new HashSet<>();
  private final Map<WindowId, Long> awaited = new LinkedHashMap<>();
  private final SpilledEvents unequal = new SpilledEvents();

  /** The first sample of the last archived window. Each topic's files roll at their own times. */
  private final Map<Series, Long> storedUpTo = new HashMap<>();

  private final List<String> examples = new ArrayList<>();
  private long identical;
  private long withinTolerance;
  private double widestGap;
  private long differences;
  private long pending;

  Comparison(Archive archive, ReplayPlan plan) {
    this.archive = archive;
    this.plan = plan;
  }

  /** Events that are the same, to the bit, in every field that the archive has. */
  public long identical() {
    return identical;
  }

  /** Events whose numbers are not the same, but within the plan's tolerance. */
  public long withinTolerance() {
    return withinTolerance;
  }

  /** The largest gap among those. */
  public double widestGap() {
    return widestGap;
  }

  /** Events that differ, or that only one side has. */
  public long differences() {
    return differences;
  }

  /** Events of ended sessions that lie past the last results that the archive has for them. */
  public long pending() {
    return pending;
  }

  /** The first few differences, in words. */
  public List<String> examples() {
    return List.copyOf(examples);
  }

  /** An imported model computes in floats, whose last digits depend on the processor. */
  void allowFor(Model model) {
    if (model.imported()) {
      importedModels.add(model.id());
    }
  }

  void expect(ArchivedSession session) {
    Extent extent = session.extent();
    expected.add(session);
    if (extent.ended()) {
      ended.add(session.name());
    }
    for (Topic<?> topic : Replay.RESULTS) {
      archive.events(
          new EventTable<>(topic),
          session,
          event -> {
            WindowId id = WindowId.of(topic, event);
            storedUpTo.merge(new Series(topic, id.session()), id.firstSample(), Math::max);
            // Results may be stored before their samples.
            boolean hasSamples = extent.ended() || WindowId.endOf(event) <= extent.endSample();
            if (hasSamples
                && plan.covers(WindowId.timeOf(event))
                && awaited.put(id, hash(EventJson.line(event))) != null) {
              differ(id, "is in the archive twice");
            }
          });
    }
  }

  void check(Topic<?> topic, SpecificRecord event) {
    WindowId id = WindowId.of(topic, event);
    Long archived = awaited.remove(id);
    String json = EventJson.line(event);
    if (archived == null) {
      lacks(id, topic, "is only in the replay");
    } else if (archived == hash(json)) {
      identical++;
    } else {
      unequal.put(id, json);
    }
  }

  /** The replay has given all it will of the sessions expected so far. */
  void settle() {
    for (ArchivedSession session : expected) {
      Replay.RESULTS.forEach(topic -> compareFields(session, topic));
    }
    unequal.ids().forEach(id -> differ(id, "has other values"));
    for (WindowId id : awaited.keySet()) {
      if (plan.model() == null && List.of(Topic.EMOTION, Topic.VALENCE).contains(id.topic())) {
        // The replay gives a window to a model only if an archived feature event names it.
        lacks(id, Topic.FEATURES, "is only in the archive");
      } else {
        differ(id, "is only in the archive");
      }
    }
    clear();
  }

  /** Lets go of all but the counts. */
  void clear() {
    unequal.close();
    expected.clear();
    ended.clear();
    awaited.clear();
    storedUpTo.clear();
  }

  /** The archive lacks this window on that topic: a difference, unless it may yet be stored. */
  private void lacks(WindowId id, Topic<?> topic, String how) {
    // A file can end between two models' events for one window.
    if (id.firstSample() < storedUpTo.getOrDefault(new Series(topic, id.session()), -1L)) {
      differ(id, how);
    } else if (ended.contains(id.session())) {
      pending++;
    }
  }

  private void compareFields(ArchivedSession session, Topic<?> topic) {
    if (unequal.isEmpty()) {
      return;
    }
    FieldComparison fields = new FieldComparison(topic);
    archive.events(
        new EventTable<>(topic),
        session,
        event -> {
          JsonNode archived = tree(EventJson.line(event));
          fields.notice(archived);
          WindowId id = WindowId.of(topic, event);
          String replayed = unequal.remove(id);
          if (replayed != null) {
            count(id, fields.widestGap(archived, tree(replayed)));
          }
        });
  }

  private void count(WindowId id, FieldComparison.Gap gap) {
    if (gap.size() == 0) {
      identical++;
    } else if (gap.size() <= toleranceFor(id)) {
      withinTolerance++;
      widestGap = Math.max(widestGap, gap.size());
    } else {
      differ(id, "has other values in " + gap.field());
    }
  }

  private double toleranceFor(WindowId id) {
    boolean classified = id.topic().equals(Topic.EMOTION) || id.topic().equals(Topic.VALENCE);
    return plan.tolerance() > 0 && classified && importedModels.contains(id.model())
        ? Math.max(plan.tolerance(), OnnxPredictor.TOLERANCE)
        : plan.tolerance();
  }

  private void differ(WindowId id, String how) {
    differences++;
    if (examples.size() < EXAMPLES_KEPT) {
      examples.add(id.describe() + " " + how);
    }
  }

  private static JsonNode tree(String json) {
    try {
      return Json.MAPPER.readTree(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The JSON sorts maps, and gives each double the digits that tell it from every other. */
  private static long hash(String json) {
    return ByteBuffer.wrap(Sha256.digest().digest(json.getBytes(StandardCharsets.UTF_8))).getLong();
  }
}
