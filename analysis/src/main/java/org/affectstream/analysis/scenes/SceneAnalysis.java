package org.affectstream.analysis.scenes;

import static org.affectstream.analysis.scenes.SceneNotes.some;
import static org.affectstream.analysis.scenes.SceneNotes.sorted;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.analysis.ArchivedModels;
import org.affectstream.analysis.windows.ResultWindow;
import org.affectstream.analysis.windows.SessionWindows;
import org.affectstream.core.audience.Difference;
import org.affectstream.core.audience.Findings;
import org.affectstream.core.audience.Measure;
import org.affectstream.core.audience.Scene;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.model.Model;
import org.affectstream.runtime.models.ModelRegistry;
import org.affectstream.schemas.Topic;
import org.affectstream.store.Archive;
import org.affectstream.store.label.Timeline;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.table.EventTable;

/** From an archive's sessions to what they show, scene by scene. */
public final class SceneAnalysis {
  /** With more scenes, the pairs are too many to read, and none would survive the correction. */
  static final int MOST_COMPARED = 200;

  private static final String USUAL_NAME = "valence";

  private final Archive archive;
  private final SceneOptions options;
  private final Feedback feedback;
  private final SceneNotes notes = new SceneNotes();
  private final List<ArchivedSession> sessions;

  private SceneAnalysis(
      Archive archive, List<ArchivedSession> offered, SceneOptions options, Feedback feedback) {
    this.archive = archive;
    this.options = options;
    this.feedback = feedback;
    sessions = ofOneKind(inRoom(offered));
  }

  /**
   * @throws InputException if none of the sessions saw a scene
   */
  public static Findings of(
      Archive archive, List<ArchivedSession> sessions, SceneOptions options, Feedback feedback) {
    return new SceneAnalysis(archive, sessions, options, feedback).run();
  }

  private Findings run() {
    boolean simulated = sessions.get(0).info().simulated();
    Model given = options.model();
    if (given != null && given.simulated() && !simulated) {
      throw new InputException(
          "model "
              + given.id()
              + " was trained on simulated signal, so it says nothing about real people");
    }
    List<Timeline> timelines = sessions.parallelStream().map(archive::timeline).toList();
    timelines.forEach(timeline -> timeline.problems().forEach(notes::addProblem));
    List<Sitting> sittings = read(timelines);
    notes.addUnseen(archive.markers().all(), sessions, sittings, options.byLabel());
    if (sittings.isEmpty()) {
      throw new InputException(
          archive.folder()
              + ": no scene was seen in "
              + subject()
              + notes.all().stream().limit(3).map(note -> ". " + note).collect(Collectors.joining())
              + ". Mark one on the wall, or with 'affect mark --start NAME' and '--end'");
    }
    List<String> people = sorted(sessions.stream().map(session -> session.info().participant()));
    List<Scene> scenes = SceneMerge.of(sittings, people, feedback);
    notes.addGaps(sittings, scenes);
    List<Measure> measures = measures(scenes);
    List<Model> models = given == null ? archivedModels(sittings) : List.of(given);
    List<Difference> differences = differences(scenes, measures);
    return new Findings(
        subject(), simulated, people, models, measures, scenes, differences, notes.all());
  }

  /** Of the sessions that saw a scene. Each one's windows are let go before the next is read. */
  private List<Sitting> read(List<Timeline> timelines) {
    String name = options.model() == null ? modelName() : "";
    AtomicInteger done = new AtomicInteger();
    return timelines.parallelStream()
        .map(
            timeline -> {
              List<Showing> showings = Showing.of(timeline, options.byLabel());
              ArchivedSession session = timeline.session();
              Sitting sitting =
                  showings.isEmpty()
                      ? null
                      : SittingReader.read(
                          timeline,
                          showings,
                          SessionWindows.bands(archive, session, feedback),
                          results(session, name));
              feedback.progress("Reading sessions", done.incrementAndGet(), timelines.size());
              return sitting;
            })
        .filter(Objects::nonNull)
        .toList();
  }

  private List<ResultWindow> results(ArchivedSession session, String name) {
    Model model = options.model();
    return model == null
        ? SessionWindows.results(archive, session).getOrDefault(name, List.of())
        : SessionWindows.resultsUnder(model, session, feedback);
  }

  private String modelName() {
    Set<String> all = names(Topic.EMOTION);
    String given = options.modelName();
    if (given != null) {
      if (!all.contains(given)) {
        throw new InputException(
            "--name: no model named '"
                + given
                + "' saw these sessions"
                + (all.isEmpty() ? "; --model applies one" : "; those that did are " + all));
      }
      return given;
    }
    if (all.size() < 2) {
      return all.stream().findFirst().orElse("");
    }
    String chosen =
        all.contains(USUAL_NAME)
            ? USUAL_NAME
            : Stream.concat(names(Topic.VALENCE).stream(), all.stream()).findFirst().orElseThrow();
    notes.add("Of the models " + some(all) + ", " + chosen + " is used; --name chooses another");
    return chosen;
  }

  private Set<String> names(Topic<?> topic) {
    Set<String> names = new TreeSet<>();
    EventTable<?> table = new EventTable<>(topic, Set.of("modelName"));
    int field = topic.schema().getField("modelName").pos();
    for (ArchivedSession session : sessions) {
      archive.events(table, session, event -> names.add(event.get(field).toString()));
    }
    return names;
  }

  private List<Model> archivedModels(List<Sitting> sittings) {
    List<String> ids = sorted(sittings.stream().flatMap(sitting -> sitting.models().stream()));
    if (ids.isEmpty()) {
      return List.of();
    }
    if (ids.size() > 1) {
      notes.add(
          "The results come from "
              + ids.size()
              + " models, which may differ more than the scenes do; --model applies one throughout");
    }
    ModelRegistry known = ArchivedModels.of(archive);
    ids.stream()
        .filter(id -> known.model(id).isEmpty())
        .forEach(id -> notes.add("The archive lacks model " + id + ", so its score is unknown"));
    return ids.stream().flatMap(id -> known.model(id).stream()).toList();
  }

  private static List<Measure> measures(List<Scene> scenes) {
    Stream<Measure> shares =
        scenes.stream()
            .flatMap(scene -> scene.values().keySet().stream())
            .filter(Measure::isShare)
            .distinct()
            .sorted(Comparator.comparing(Measure::key));
    return Stream.of(
            Stream.of(
                Measure.VALENCE, Measure.SMOOTHED_VALENCE, Measure.ASYMMETRY, Measure.SYNCHRONY),
            Measure.POWERS.stream(),
            shares)
        .flatMap(each -> each)
        .filter(measure -> scenes.stream().anyMatch(scene -> scene.estimate(measure) != null))
        .toList();
  }

  /** Smoothed valence carries each scene over into the next, so it is not compared. */
  private List<Difference> differences(List<Scene> scenes, List<Measure> measures) {
    if (scenes.size() > MOST_COMPARED) {
      notes.add(
          "Scenes are compared in pairs only if there are at most "
              + MOST_COMPARED
              + "; --by-label joins them by their labels");
      return List.of();
    }
    List<Difference> differences = new ArrayList<>();
    for (Measure measure : measures) {
      if (!measure.equals(Measure.SMOOTHED_VALENCE)) {
        Map<String, Map<String, Double>> values = new LinkedHashMap<>();
        scenes.forEach(
            scene -> values.put(scene.name(), scene.values().getOrDefault(measure, Map.of())));
        differences.addAll(Difference.among(measure, values));
      }
    }
    return differences;
  }

  private List<ArchivedSession> inRoom(List<ArchivedSession> offered) {
    String room = options.room();
    List<ArchivedSession> found = offered.stream().filter(each -> each.info().isIn(room)).toList();
    if (found.isEmpty()) {
      List<String> rooms =
          sorted(offered.stream().map(each -> each.info().room()).filter(Objects::nonNull));
      throw new InputException(
          archive.folder()
              + ": has no session"
              + (room == null ? "" : " in the room '" + room + "'")
              + (rooms.isEmpty()
                  ? "; 'affect produce --room NAME' puts headsets in a room"
                  : "; its rooms are " + some(rooms)));
    }
    return found;
  }

  private List<ArchivedSession> ofOneKind(List<ArchivedSession> offered) {
    boolean simulated =
        options.simulated() || offered.stream().allMatch(each -> each.info().simulated());
    List<ArchivedSession> chosen =
        offered.stream().filter(each -> each.info().simulated() == simulated).toList();
    if (chosen.isEmpty()) {
      throw new InputException("--simulated-sessions: none of these sessions is simulated");
    }
    if (!simulated && chosen.size() < offered.size()) {
      notes.add(
          "The simulated sessions are left out, as there are real ones; --simulated-sessions uses only them");
    }
    return chosen;
  }

  private String subject() {
    String room = options.room();
    return room != null
        ? "the room " + room
        : sessions.size() + (sessions.size() == 1 ? " session" : " sessions");
  }
}
