package org.affectstream.ops.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.ops.pipeline.Stages;
import org.affectstream.ops.testing.Program;
import org.affectstream.runtime.cluster.Reader;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Strikes a pipeline of real processes while headsets stream, and then compares its committed
 * events and its archive with an undisturbed run's. AFFECT_FAULT_SEED sets the order and the
 * moments.
 */
class FaultsTest {
  private static final int SPEED = 2;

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
  void killingEverythingLosesNothing() throws Exception {
    add(1, Fault.kill("up"));
    run(Rig.up(folder.resolve("rig")));
  }

  @Test
  @Tag("long")
  void inOneProcess() throws Exception {
    add(5, Fault.kill("up"));
    add(1, Fault.pause("up"));
    run(Rig.up(folder.resolve("rig")));
  }

  @Test
  @Tag("long")
  void inSeparateProcesses() throws Exception {
    Program.assumeInstalled("prlimit");
    for (String stage : Stages.NAMES) {
      add(3, Fault.kill(stage));
      add(1, Fault.pause(stage));
      plan.add(Fault.joinAndLeave(stage, true));
      plan.add(Fault.joinAndLeave(stage, false));
    }
    add(4, Fault.kill("broker"));
    add(2, Fault.loseState("features"));
    add(1, Fault.loseState("classify"));
    add(5, Fault.registryDown());
    add(5, Fault.diskFull());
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
    Outcome expected = new Outcome(Map.of("t", List.of("lost", "doubled", "0.1", "fine")));
    Outcome actual =
        new Outcome(Map.of("t", List.of("doubled", "doubled", "0.10000000000000002", "fine")));

    assertThat(actual.from(expected))
        .extracting("compared", "lost", "extra")
        .containsExactly(4L, 2L, 2L);
  }

  private void add(int times, Fault fault) {
    plan.addAll(Collections.nCopies(times, List.of(fault)));
  }

  /** AFFECT_FAULTS, a regular expression, keeps one each of the faults whose names match it. */
  private List<Fault> chosenFaults() {
    Collections.shuffle(plan, random);
    String only = System.getenv("AFFECT_FAULTS");
    Stream<List<Fault>> chosen =
        only == null
            ? plan.stream()
            : plan.stream()
                .distinct()
                .filter(steps -> steps.stream().anyMatch(fault -> fault.name().matches(only)));
    return chosen.flatMap(List::stream).toList();
  }

  private void run(Rig rig) throws Exception {
    Outcome outcome;
    int ticks;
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
      ticks = traffic.ticks();
      for (Reader stage : Reader.values()) {
        rig.awaitDoneUpTo(Instant.MAX, stage);
      }
      outcome = Outcome.of(rig.settings, rig.archive());
    }
    Outcome.Difference difference =
        outcome.from(Outcome.undisturbed(ticks, folder.resolve("undisturbed")));
    printTable(difference);
    assertThat(difference.examples()).isEmpty();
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
