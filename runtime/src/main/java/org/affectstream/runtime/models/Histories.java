package org.affectstream.runtime.models;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.schemas.avro.ActivationStep;
import org.jspecify.annotations.Nullable;

/** What a list of activations and rollbacks amounts to. */
final class Histories {
  /** A history is one record; the archive keeps the steps that it drops. */
  private static final int STEPS_KEPT = 100;

  private static final String ROLLED_BACK = ActivationAction.ROLLED_BACK.name();
  private static final Pattern WITHDRAWN = Pattern.compile("\\{\"withdrawn\":\"(\\w+)\"}");

  private Histories() {}

  /** The ids of the published models that were activated and not rolled back, the newest last. */
  static List<String> standing(List<ActivationStep> history, Predicate<String> published) {
    List<String> stack = new ArrayList<>();
    for (ActivationStep step : history) {
      String id = step.getModel();
      if (step.getAction().equals(ROLLED_BACK)) {
        stack.subList(stack.lastIndexOf(id) + 1, stack.size()).clear();
        Matcher withdrawn = WITHDRAWN.matcher(step.getEvidence());
        if (withdrawn.matches()) {
          stack.removeIf(withdrawn.group(1)::equals);
        }
      }
      push(stack, id);
    }
    List<String> ids = new ArrayList<>();
    stack.stream().filter(published).forEach(id -> push(ids, id));
    return ids;
  }

  /**
   * The step that takes a standing model out of use. A real model may lie under a simulated one,
   * which then stays, so the step names the real one in its evidence.
   */
  static ActivationStep rollBack(List<String> standing, String id) {
    int top = standing.size() - 1;
    if (!standing.get(top).equals(id)) {
      return new ActivationStep(
          Instant.now(), ROLLED_BACK, standing.get(top), "{\"withdrawn\":\"" + id + "\"}");
    }
    return new ActivationStep(
        Instant.now(), ROLLED_BACK, top == 0 ? null : standing.get(top - 1), "");
  }

  /**
   * The history with one more step. If that is too long, it drops the oldest step whose absence
   * changes nothing.
   *
   * @param inUse gives the models that a history puts to use
   */
  static List<ActivationStep> extended(
      List<ActivationStep> history,
      ActivationStep step,
      Function<List<ActivationStep>, List<String>> inUse) {
    List<ActivationStep> steps = new ArrayList<>(history);
    steps.add(step);
    List<String> models = inUse.apply(steps);
    for (int i = 0; steps.size() > STEPS_KEPT && i < steps.size() - 1; ) {
      ActivationStep dropped = steps.remove(i);
      if (!inUse.apply(steps).equals(models)) {
        steps.add(i++, dropped);
      }
    }
    return steps;
  }

  private static void push(List<String> stack, @Nullable String id) {
    if (id != null && (stack.isEmpty() || !stack.get(stack.size() - 1).equals(id))) {
      stack.add(id);
    }
  }
}
