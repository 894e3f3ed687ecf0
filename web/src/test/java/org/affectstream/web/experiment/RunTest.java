package org.affectstream.web.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.affectstream.core.base.Feedback;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.web.live.Seat;
import org.affectstream.web.live.Wall;
import org.affectstream.web.testing.TestEvents;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A run's rules and its file, without a broker. */
class RunTest {
  private static final Instant T0 = Instant.ofEpochSecond(1000);
  private static final String KEPT = "00000000-0000-4000-8000-000000000001";

  @TempDir private Path archive;
  private final Wall wall = new Wall(InstantSource.system(), Duration.ofMinutes(30));
  private final RunMarking marking = new RunMarking(wall);

  @Test
  void aShowingThatIsAFrameShortHasItsPlannedLength() {
    Run run = run("anna");
    marking.rest(run, T0, T0.plusMillis(44_983));
    marking.offset(run, 0, T0.plusSeconds(50), T0.plusMillis(54_983));
    marking.offset(run, 1, T0.plusSeconds(60), T0.plusMillis(63_000));

    assertThat(RunMarking.unsent(run))
        .extracting(Marker::getDuration)
        .containsExactly(45.0, 5.0, 3.0);
  }

  @Test
  void aStepCountsOnceAndItsMarkersWaitInTheFileUntilTheyAreSent() {
    Run made = run("anna");
    new RunStore(archive).add(made);
    for (int twice = 0; twice < 2; twice++) {
      new RunStore(archive)
          .update(
              made.id,
              run -> {
                show(run, 0);
                marking.rate(run, run.seat("anna's"), 0, Map.of("valence", 4.0), T0);
                run.skip(1);
              });
    }

    Run run = new RunStore(archive).read(made.id);
    assertThat(run.shown).isEqualTo(2);
    assertThat(RunMarking.unsent(run))
        .hasSize(3)
        .allMatch(marker -> "session of anna".equals(marker.getSession()));
    run.seat("anna's").take(0).orElseThrow().signal = Take.Signal.USABLE;
    assertThat(view(run).saved()).isZero();
    run.seat("anna's").unsent.clear();
    assertThat(view(run).saved()).isOne();
  }

  @Test
  void aRepeatIsOnlyForThoseWhoLackTheTrial() {
    Run run = run("anna", "ben");
    show(run, 0);
    run.seat("anna's").take(0).orElseThrow().signal = Take.Signal.USABLE;
    run.seat("ben's").take(0).orElseThrow().signal = Take.Signal.LOOSE;
    run.stop();
    run.repeatFailed();
    run.repeatFailed();
    show(run, 26);

    assertThat(run.state()).isEqualTo(Run.State.STOPPED);
    assertThat(run.step(26).stimulus()).isEqualTo(run.step(0).stimulus());
    assertThat(RunMarking.unsent(run))
        .filteredOn(marker -> run.trialId(26).equals(marker.getTrial()))
        .extracting(Marker::getSession)
        .containsExactly("session of ben");
  }

  /**
   * A letter for each window of 2 s, from second 0: good, loose, absent, or of the next session.
   */
  @ParameterizedTest
  @CsvSource({
    "gggggggggg, 2.5, 5, USABLE",
    "gggggg, 2.5, 5, AWAITED",
    "gggggllllg, 2.5, 5, USABLE",
    "ggggllllll, 2.5, 5, LOOSE",
    "ggg...gggg, 2.5, 5, MISSING",
    "gg.......n, 2.5, 5, MISSING",
    "gggggggggg, 2.5, 2, USABLE",
    "gggllggggg, 2.5, 2, LOOSE",
    "gggg..........gg, 0, 15, MISSING"
  })
  void aTrialIsJudgedByItsWindows(String windows, double start, double seconds, Take.Signal is) {
    List<BandsEvent> events = new ArrayList<>();
    for (int second = 0; second < windows.length(); second++) {
      char letter = windows.charAt(second);
      if (letter != '.') {
        events.add(
            TestEvents.bands(letter == 'n' ? "next" : "s", second, letter == 'l' ? "FLAT" : "HUM"));
      }
    }
    Take take = Take.of(0, "s", Instant.ofEpochMilli((long) (1000 * start)), seconds);

    SignalReview.judge(take, new Sitter(), events, false);

    assertThat(take.signal).isEqualTo(is);
  }

  @Test
  void aRunInFormat1StillOpensAndAPersonCanBeTakenOutOfIt() throws IOException {
    Path file = Files.createDirectories(archive.resolve("_runs")).resolve(KEPT + ".json");
    try (InputStream kept = RunTest.class.getResourceAsStream("/run-format-1.json")) {
      Files.copy(kept, file);
    }
    RunStore server = new RunStore(archive);

    RunView.SeatView anna = view(server.read(KEPT));
    assertThat(anna.results().get(0).ratings()).isEqualTo(Map.of("valence", 4.0));
    assertThat(List.of(anna.saved(), anna.score())).containsExactly(1, 1.0);

    assertThat(new RunStore(archive).forget("anna", Feedback.NONE)).isOne();
    server.update(KEPT, Run::stop);
    assertThat(Files.readString(file)).contains("ben").doesNotContain("anna");
    new RunStore(archive).forget("ben", Feedback.NONE);
    assertThat(file).doesNotExist();
    assertThat(server.find(KEPT)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{\"format\": 2} | from a newer affectstream",
        "{\"format\": 1, \"i | is damaged",
        "' ' | is damaged"
      })
  void anUnreadableRunIsNamedAndHidesNoOther(String json, String cause) throws IOException {
    RunStore store = new RunStore(archive);
    store.add(run("anna"));
    Files.writeString(archive.resolve("_runs").resolve(KEPT + ".json"), json);
    List<String> warnings = new ArrayList<>();

    assertThat(store.all(warnings::add)).hasSize(1);
    assertThat(warnings).singleElement().asString().contains(KEPT, cause);
    assertThatThrownBy(() -> store.read("../archive")).hasMessageContaining("no such run");
  }

  @Test
  void phonesGetAnAddressThatTheyCanReachOrTheDisplayWarns() {
    assertThat(RoomAddress.of("http://localhost:80", List.of(), 80).warning())
        .contains("--web-host");
    assertThat(RoomAddress.of("http://127.0.0.1:80", List.of("192.0.2.7"), 80))
        .isEqualTo(new RoomAddress("http://192.0.2.7:80/rate", List.of(), null));
    assertThat(RoomAddress.of("https://lab.example", List.of(), 80))
        .isEqualTo(new RoomAddress("https://lab.example/rate", List.of(), null));
    assertThat(SeatCodes.matches("oil2 abcd", "0112-ABCD")).isTrue();
    assertThat(SeatCodes.matches("0112-ABC", "0112-ABCD")).isFalse();
  }

  @Test
  void trainingsAdviceAboutFlagsIsLeftOut() {
    assertThat(PersonalTraining.withoutFlags("a: no window; leave out a faulty site with --sites"))
        .isEqualTo("a: no window");
    assertThat(PersonalTraining.withoutFlags("/a--b: no trial is left: x. --target can be label"))
        .isEqualTo("/a--b: no trial is left: x");
  }

  private static Run run(String... people) {
    List<Seat> seats = List.of(people).stream().map(who -> new Seat(who + "'s", who)).toList();
    Run run = Run.of(Experiment.withPlaceholders(), seats, 1, Set.of());
    run.seats.forEach(sitter -> sitter.session = "session of " + sitter.participant);
    return run;
  }

  private void show(Run run, int position) {
    marking.rest(run, T0, T0.plusSeconds(45));
    Instant start = T0.plusSeconds(50 + 10L * position);
    marking.offset(run, position, start, start.plusSeconds(5));
  }

  private RunView.SeatView view(Run run) {
    return RunView.of(run, false, new SeatCheck(wall)).seats().get(0);
  }
}
