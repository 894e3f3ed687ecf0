package org.affectstream.store.label;

import static org.affectstream.schemas.avro.MarkerKind.RATING;
import static org.affectstream.schemas.avro.MarkerKind.STIMULUS;
import static org.affectstream.schemas.avro.MarkerKind.TRIAL;
import static org.affectstream.schemas.avro.MarkerKind.TRIAL_END;
import static org.affectstream.schemas.avro.MarkerKind.TRIAL_START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.store.Archive;
import org.affectstream.store.Signals;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.SampleTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveStudyTest {
  private static final SessionInfo ANNA = Signals.session("s1", "anna");

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @Test
  void trialsAreMadeOfMarkersInWhateverOrderTheyCame() {
    record(ANNA, 200);
    mark(
        marker(TRIAL_END, 70),
        marker(TRIAL, 0).setSession("s1").setSample(256L * 100).setDuration(10.0).setLabel("SAD"),
        marker(TRIAL_START, 70).setHeadset("*").setLabel("happy"),
        marker(TRIAL_END, 80).setHeadset("*"),
        marker(TRIAL, 90).setHeadset("another").setDuration(5.0).setLabel("happy"));
    mark(marker(TRIAL_START, 40).setLabel("sad"), marker(TRIAL_END, 70));

    assertThat(rows(StudyOptions.DEFAULTS))
        .containsExactly(
            "baseline 0.0 120.0", "sad 40.0 70.0", "happy 70.0 80.0", "sad 100.0 110.0");
  }

  @Test
  void aMarkerMeetsItsPulseAfterAnHourOfDrift() {
    // The device says 256 Hz and runs at 256.256, so counting from the start would be 3.6 s out.
    List<Chunk> chunks =
        IntStream.range(0, 3604)
            .mapToObj(
                i ->
                    new Chunk(
                        ANNA,
                        Signals.chunk(ANNA, i * 256L, 256, false)
                            .block()
                            .movedTo(i * 256L, Signals.START + Math.round(i * 1e6 / 1.001)),
                        false))
            .toList();
    Signals.store(folder, SampleTable.INSTANCE, chunks);
    long pulse = 3602 * 256 + 100;
    mark(marker(STIMULUS, pulse / 256.256).setText("pulse"));

    Archive archive = Archive.open(folder);
    assertThat(archive.timeline(archive.session("s1")).annotations())
        .containsExactly(new Annotation(pulse, 0, "pulse"));
  }

  @Test
  void labelsOnAnotherClockAreAnErrorThatShowsBothRanges() {
    record(ANNA, 100);
    mark(trial(40, "sad"), trial(0, "happy").setTime(Instant.ofEpochSecond(5230)));

    assertThatThrownBy(() -> rows(StudyOptions.DEFAULTS))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(
            "1970-01-01T01:27:10Z for 10 s", "2023-11-14T22:13:20Z to 2023-11-14T22:15:00Z");
    assertThat(rows(new StudyOptions("label", 0, false, true, null)))
        .containsExactly("baseline 0.0 100.0", "sad 40.0 50.0");
  }

  @Test
  void aTrialInALeapOfTheClockIsNotSnappedToASample() {
    List<Chunk> chunks = new ArrayList<>(Signals.chunks(ANNA, 0, 50, false));
    Signals.chunks(ANNA, 50, 100, true)
        .forEach(
            chunk ->
                chunks.add(
                    new Chunk(
                        ANNA,
                        chunk
                            .block()
                            .movedTo(
                                chunk.block().firstSample(), chunk.block().time() + 1_000_000_000),
                        chunk.last())));
    Signals.store(folder, SampleTable.INSTANCE, chunks);
    mark(trial(1060, "sad"), trial(500, "happy"));

    assertThat(rows(new StudyOptions("label", 0, false, true, null)))
        .containsExactly("baseline 0.0 100.0", "sad 60.0 70.0");
    assertThat(warnings)
        .anyMatch(warning -> warning.contains("'happy'") && warning.contains("leaps"));
  }

  @Test
  void aTrialWhoseSamplesAreOnTheirWayIsNoError() {
    Signals.store(folder, SampleTable.INSTANCE, Signals.chunks(ANNA, 0, 60, false));
    mark(trial(40, "sad"), trial(70, "happy"));

    assertThat(rows(StudyOptions.DEFAULTS)).containsExactly("baseline 0.0 60.0", "sad 40.0 50.0");
    assertThat(warnings).singleElement().asString().contains("so far: 1");
  }

  @Test
  void overlappingAndUnclosedTrialsAreReported() {
    record(ANNA, 100);
    mark(
        trial(30, "a"),
        trial(35, "b"),
        marker(TRIAL_START, 50).setLabel("c"),
        trial(60, "d"),
        trial(69.96875, "e"),
        trial(95, "f"));

    assertThat(rows(StudyOptions.DEFAULTS))
        .containsExactly(
            "baseline 0.0 100.0", "d 60.0 69.96875", "e 69.96875 79.96875", "f 95.0 100.0");
    assertThat(warnings)
        .containsExactlyInAnyOrder(
            "session s1 at 35 s: the trial 'b' overlaps 'a'; both are left out of training",
            "session s1 at 50 s: the trial 'c' was never ended, and is left out",
            "session s1 at 95 s: the trial 'f' runs 5 s past the archived signal, and is cut there");
  }

  @Test
  void aSceneInsideAFilmIsExportedWithItButNotTrainedOn() {
    record(ANNA, 100);
    mark(trial(35, "film").setDuration(40.0), trial(45, "scene"), trial(80, "sad"));

    Archive archive = Archive.open(folder);
    assertThat(archive.timeline(archive.session("s1")).annotations())
        .containsExactly(
            new Annotation(35 * 256, 40, "film"),
            new Annotation(45 * 256, 10, "scene"),
            new Annotation(80 * 256, 10, "sad"));
    assertThat(rows(StudyOptions.DEFAULTS)).containsExactly("baseline 0.0 100.0", "sad 80.0 90.0");
  }

  @Test
  void aRehearsalIsTrainedOnOnlyByItself() {
    record(ANNA, 100);
    mark(
        trial(40, "negative").setTrial("experiment-a-1").setText("Placeholder 7"),
        trial(60, "positive").setTrial("experiment-b-1").setText("Lake 2"));

    assertThat(rows(StudyOptions.DEFAULTS))
        .containsExactly("baseline 0.0 100.0", "positive 60.0 70.0");
    assertThat(warnings).singleElement().asString().contains("rehearsals", "left out: 1");
    assertThat(rows(StudyOptions.DEFAULTS.onlyTrials("experiment-a")))
        .containsExactly("baseline 0.0 100.0", "negative 40.0 50.0");
  }

  @Test
  void ratingsDropTrialsOrGiveTheClasses() {
    record(ANNA, 100);
    mark(
        trial(0, "Baseline").setDuration(30.0),
        trial(40, "happy").setValence(1.0).setTrial("t1"),
        trial(60, "happy").setValence(1.0),
        marker(RATING, 72).setRatings(Map.of("valence", 2.0, "arousal", 3.0)).setRatingScale(5),
        trial(90, "sad").setValence(-1.0),
        marker(RATING, 104).setRatings(Map.of("valence", 1.0, "arousal", 2.0)),
        marker(RATING, 105).setTrial("t1").setRatings(Map.of("valence", 8.0, "Arousal", 7.0)));

    assertThat(rows(new StudyOptions("label", 2, true, false, null)))
        .containsExactly("baseline 0.0 30.0", "happy 42.0 50.0", "sad 92.0 100.0");
    assertThat(rows(new StudyOptions("arousal", 0, false, false, null)))
        .containsExactly("baseline 0.0 30.0", "high 40.0 50.0", "low 90.0 100.0");
    assertThat(rows(new StudyOptions("valence", 0, false, false, null)))
        .contains("1 60.0 70.0", "-1 90.0 100.0");
    assertThat(rows(new StudyOptions("rated-valence", 0, false, false, null)))
        .contains("high 40.0 50.0", "low 60.0 70.0");
    assertThatThrownBy(() -> rows(new StudyOptions("joy", 0, false, false, null)))
        .hasMessageContaining("--target can be arousal, label, valence");
  }

  @Test
  void oneExperimentsTrialsCanBeTakenFromAmongOthers() {
    record(ANNA, 100);
    mark(
        marker(TRIAL_START, 0).setLabel("baseline"),
        marker(TRIAL_END, 30),
        trial(35, "other"),
        trial(40, "sad").setTrial("experiment-1"));

    assertThat(rows(StudyOptions.DEFAULTS.onlyTrials("experiment-")))
        .containsExactly("baseline 0.0 30.0", "sad 40.0 50.0");
    assertThat(warnings).isEmpty();
  }

  @Test
  void aRoomsMarkersReachItsSessionsAlone() {
    record(new SessionInfo("h2", "s2", "ben", true, ANNA.layout(), "studio"), 60);
    record(ANNA, 60);
    mark(trial(40, "sad").setHeadset("*").setRoom("studio"));

    Archive archive = Archive.open(folder);
    assertThat(archive.session("s2").info().room()).isEqualTo("studio");
    assertThat(archive.study(StudyOptions.DEFAULTS).participants()).containsExactly("ben");
  }

  @Test
  void laterMarkersAddCorrectAndExcludeTrials() {
    record(ANNA, 100);
    mark(
        trial(30, "sad").setTrial("t"),
        trial(40, "sad").setTrial("t"),
        marker(TRIAL_START, 60).setLabel("baseline"),
        marker(TRIAL_END, 80));
    mark(
        marker(MarkerKind.NOTE, 30).setRevises(30 * 256 + "/t"),
        trial(42, "happy").setRevises(40 * 256 + "/t"),
        trial(65, "calm").setRevises(""));

    assertThat(rows(StudyOptions.DEFAULTS))
        .containsExactly("baseline 60.0 80.0", "happy 42.0 52.0", "calm 65.0 75.0");
  }

  @Test
  void simulatedSessionsAreNotMixedWithRealOnes() {
    record(ANNA, 60);
    record(new SessionInfo("h2", "s2", "ben", false, ANNA.layout()), 60);
    mark(trial(40, "sad").setHeadset("*"));

    assertThat(Archive.open(folder).study(StudyOptions.DEFAULTS).participants())
        .containsExactly("ben");
    assertThat(
            Archive.open(folder)
                .study(new StudyOptions("label", 0, false, false, true))
                .participants())
        .containsExactly("anna");
  }

  @Test
  void anEndWithoutAnIdPassesOverTheWholeTrialsInsideItsScene() {
    record(ANNA, 200);
    mark(marker(TRIAL_START, 40).setLabel("the chase"), trial(50, "sad"), marker(TRIAL_END, 70));
    Archive archive = Archive.open(folder);

    assertThat(archive.timeline(archive.session("s1")).trials())
        .extracting(trial -> trial.label() + " " + trial.endSample() / 256)
        .containsExactly("the chase 70", "sad 60");
  }

  private void record(SessionInfo session, int seconds) {
    Signals.store(folder, SampleTable.INSTANCE, Signals.chunks(session, 0, seconds, true));
  }

  private void mark(Marker.Builder... markers) {
    Signals.store(
        folder,
        new EventTable<>(Topic.MARKERS),
        Stream.of(markers).map(Marker.Builder::build).toList());
  }

  private static Marker.Builder marker(MarkerKind kind, double second) {
    return Signals.marker(ANNA.headset(), kind, second);
  }

  private static Marker.Builder trial(double second, String label) {
    return marker(TRIAL, second).setDuration(10.0).setLabel(label);
  }

  private List<String> rows(StudyOptions options) {
    return Archive.open(folder, warnings::add).study(options).rows().stream()
        .map(row -> row.label() + " " + row.start() + " " + row.end())
        .toList();
  }
}
