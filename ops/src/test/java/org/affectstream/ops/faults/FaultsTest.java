package org.affectstream.ops.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.ops.testing.Program;
import org.affectstream.runtime.cluster.Reader;
import org.affectstream.schemas.Topic;
import org.affectstream.store.upkeep.Verification;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Strikes a pipeline of real processes while headsets stream, and then compares its committed
 * events and its archive with an undisturbed run's. AFFECT_FAULT_SEED sets the order and the
 * moments, and AFFECT_FAULT_COUNT the number of faults in each test.
 */
class FaultsTest {
  /** Times real time. A slow computer may need 1. */
  private static final int SPEED =
      Integer.parseInt(System.getenv().getOrDefault("AFFECT_FAULT_SPEED", "2"));

  /**
   * Seconds from the remedy until results, and then the archive, had reached that moment's signal.
   */
  private record Recovery(String fault, double results, double archive) {}

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private final long seed = Long.parseLong(System.getenv().getOrDefault("AFFECT_FAULT_SEED", "1"));
  private final Random random = new Random(seed);
  private final List<Recovery> recoveries = new ArrayList<>();
  private final List<List<Fault>> plan = new ArrayList<>();

  @Test
  void aPowerCutLosesNothingButTheCutTail() throws Exception {
    add(1, Fault.powerCut("up"));
    add(1, Fault.faultyProducer());
    run(Rig.up(folder.resolve("rig")));
  }

  @Test
  @Tag("long")
  void inOneProcess() throws Exception {
    add(2, Fault.kill("up"));
    add(3, Fault.powerCut("up"));
    add(1, Fault.faultyProducer());
    add(1, Fault.pause("up"));
    run(Rig.up(folder.resolve("rig")));
  }

  @Test
  @Tag("long")
  void inSeparateProcesses() throws Exception {
    Program.assumeInstalled("prlimit");
    for (String stage : Stages.NAMES) {
      add(1, Fault.kill(stage));
      add(1, Fault.networkCut(stage));
      add(1, Fault.offsetsExpire(stage));
      add(1, Fault.pause(stage));
      plan.add(Fault.joinAndLeave(stage, true));
      plan.add(Fault.joinAndLeave(stage, false));
    }
    add(2, Fault.kill("broker"));
    add(2, Fault.powerCut("broker"));
    add(1, Fault.loseState("features"));
    add(1, Fault.loseState("classify"));
    add(1, Fault.registryDown());
    add(2, Fault.registryRefuses());
    add(2, Fault.faultyProducer());
    add(2, Fault.diskFull());
    run(Rig.separate(folder.resolve("rig"), 1));
  }

  @Test
  @Tag("long")
  void onThreeBrokers() throws Exception {
    IntStream.range(0, 3).mapToObj(Fault::loseBroker).forEach(plan::add);
    run(Rig.separate(folder.resolve("rig"), 3));
  }

  @Test
  void theComparisonSeesLostDoubledAndChangedEvents() {
    Outcome expected = outcome("lost", "doubled", "0.1", "fine");
    Outcome actual = outcome("doubled", "doubled", "0.10000000000000002", "fine");

    assertThat(actual.from(expected))
        .extracting("compared", "lost", "extra")
        .containsExactly(4L, 2L, 2L);
  }

  private static Outcome outcome(String... events) {
    return new Outcome(
        Map.of("t", Stream.of(events).map(text -> new Outcome.Line("", text, text)).toList()));
  }

  private void add(int times, Fault fault) {
    plan.addAll(Collections.nCopies(times, List.of(fault)));
  }

  /** AFFECT_FAULTS, a regular expression, keeps one each of the faults whose names match it. */
  private List<Fault> chosenFaults() {
    String only = System.getenv("AFFECT_FAULTS");
    if (only != null) {
      List<List<Fault>> matching =
          plan.stream()
              .distinct()
              .filter(steps -> steps.stream().anyMatch(fault -> fault.name().matches(only)))
              .toList();
      plan.clear();
      plan.addAll(matching);
    }
    String asked = System.getenv("AFFECT_FAULT_COUNT");
    int count = asked == null ? plan.stream().mapToInt(List::size).sum() : Integer.parseInt(asked);
    List<Fault> chosen = new ArrayList<>();
    for (int i = 0; chosen.size() < count && !plan.isEmpty(); i++) {
      if (i % plan.size() == 0) {
        Collections.shuffle(plan, random);
      }
      chosen.addAll(plan.get(i % plan.size()));
    }
    return chosen;
  }

  private void run(Rig rig) throws Exception {
    try (rig) {
      Traffic traffic = new Traffic(rig.settings, false);
      try (traffic) {
        traffic.sendUpTo(Traffic.PAST_THE_BASELINE);
        traffic.flow(SPEED);
        rig.awaitResultsSince(Instant.now());
        for (Fault fault : chosenFaults()) {
          strike(fault, rig, traffic);
        }
      }
      for (Reader stage : Reader.values()) {
        rig.awaitDoneUpTo(Instant.MAX, stage);
      }
      RoomSeconds.settle(rig, traffic.lastSession());
      RoomSeconds.check(rig);
      compare(rig, traffic);
    }
  }

  private void compare(Rig rig, Traffic traffic) {
    List<Outcome.Line> chunks = Traffic.on(rig.settings, Topic.SAMPLES);
    Set<Outcome.Line> held = new HashSet<>(chunks);
    held.addAll(Traffic.on(rig.settings, Topic.MARKERS));
    List<Outcome.Line> tail = traffic.sent().stream().filter(line -> !held.contains(line)).toList();
    Outcome outcome = Outcome.of(rig.settings, rig.archive());
    Outcome undisturbed = Outcome.undisturbed(rig.settings, folder.resolve("undisturbed"));
    Outcome.Difference difference = outcome.from(undisturbed.keeping(rig.beforeCut, tail));
    printTable(difference);
    System.out.printf(
        "%d power cuts took %d records from the topics; the archive lacks %d of those chunks%n",
        rig.powerCuts,
        tail.size(),
        outcome
            .unaccounted(tail.stream().filter(line -> !line.session().isEmpty()).toList())
            .size());

    assertThat(difference.examples()).isEmpty();
    assertThat(outcome.unaccounted(chunks)).isEmpty();
    assertThat(tail).hasSizeLessThanOrEqualTo(rig.sentBeforeCuts);
    Verification verified = Verification.of(rig.archive(), Feedback.NONE);
    assertThat(verified.faults()).isEmpty();
    assertThat(verified.warnings())
        .filteredOn(warning -> warning.contains("has lost the end of affect.samples"))
        .hasSizeGreaterThanOrEqualTo(rig.powerCuts);
  }

  private void strike(Fault fault, Rig rig, Traffic traffic) throws Exception {
    Fault.rest(Duration.ofMillis(random.nextInt(1_000)));
    System.out.println(Instant.now() + " " + fault.name());
    fault.strike().at(rig, traffic, random);
    Instant remedy = Instant.now();
    rig.awaitResultsSince(remedy);
    double results = secondsSince(remedy);
    rig.awaitDoneUpTo(remedy, Reader.STORE);
    recoveries.add(new Recovery(fault.name(), results, secondsSince(remedy)));
  }

  private static double secondsSince(Instant time) {
    return Duration.between(time, Instant.now()).toMillis() / 1e3;
  }

  private void printTable(Outcome.Difference difference) {
    System.out.println(
        "| Fault | Times | Results again, mean (s) | Worst (s) | Archive again, worst (s) |\n|---|---|---|---|---|");
    recoveries.stream()
        .collect(Collectors.groupingBy(Recovery::fault, TreeMap::new, Collectors.toList()))
        .forEach(
            (fault, all) -> {
              DoubleSummaryStatistics results =
                  all.stream().mapToDouble(Recovery::results).summaryStatistics();
              System.out.printf(
                  Locale.ROOT,
                  "| %s | %d | %.1f | %.1f | %.1f |%n",
                  fault,
                  all.size(),
                  results.getAverage(),
                  results.getMax(),
                  all.stream().mapToDouble(Recovery::archive).max().orElseThrow());
            });
    System.out.printf(
        Locale.ROOT,
        "Seed %d: %d faults, %d events compared, %d lost, %d doubled or changed%n",
        seed,
        recoveries.size(),
        difference.compared(),
        difference.lost(),
        difference.extra());
  }
}
