package org.affectstream.core.report;

import org.affectstream.core.evaluation.Evaluation;
import org.affectstream.core.evaluation.Evaluation.ParticipantScores;

/** A dot for each participant's balanced accuracy, on a stem from chance. */
final class ParticipantPlot {
  private static final double WIDTH = 1000;
  private static final double LEFT = 58;
  private static final double RIGHT = WIDTH - 92;
  private static final double TOP = 14;
  private static final double FLOOR = 204;
  private static final double CHARACTER_WIDTH = 7;
  private static final int MOST_CHARACTERS = 14;

  /** A participant who has less room than this goes unnamed, but on hover. */
  private static final double LEAST_NAMED_WIDTH = 12;

  private final Evaluation evaluation;
  private final double slot;
  private final boolean slanted;
  private final Element picture;

  private ParticipantPlot(Evaluation evaluation) {
    this.evaluation = evaluation;
    slot = (RIGHT - LEFT) / evaluation.perParticipant().size();
    int longest =
        evaluation.perParticipant().stream()
            .mapToInt(p -> p.participant().length())
            .max()
            .orElse(0);
    double nameWidth = CHARACTER_WIDTH * Math.min(longest, MOST_CHARACTERS);
    slanted = nameWidth > slot - 4;
    double below = slanted && slot >= LEAST_NAMED_WIDTH ? 20 + 0.8 * nameWidth : 24;
    picture = Svg.picture("wide", WIDTH, FLOOR + below, "Balanced accuracy of each participant");
  }

  static Element of(Evaluation evaluation) {
    ParticipantPlot plot = new ParticipantPlot(evaluation);
    plot.drawScale();
    plot.drawReferences();
    for (int p = 0; p < evaluation.perParticipant().size(); p++) {
      plot.draw(evaluation.perParticipant().get(p), LEFT + (p + 0.5) * plot.slot);
    }
    return Element.tag("div", "scroll").add(plot.picture);
  }

  private void drawScale() {
    for (double tick = 0; tick <= 1; tick += 0.25) {
      picture.add(
          Svg.line(tick == 0 ? "axis" : "grid", LEFT, top(tick), RIGHT, top(tick)),
          Svg.text("tick end", LEFT - 7, top(tick) + 4, Numbers.rounded(tick, 2)));
    }
    picture.add(
        Svg.text("label", -(TOP + FLOOR) / 2, 12, "Balanced accuracy")
            .set("transform", "rotate(-90)"));
  }

  private void drawReferences() {
    double high = top(evaluation.interval().high());
    double overall = top(evaluation.balancedAccuracy());
    double chance = top(evaluation.chance());
    // Lines that are close have their labels pushed apart.
    double push = Math.copySign(Math.max(0, 13 - Math.abs(chance - overall)) / 2, chance - overall);
    picture.add(
        Svg.rect(LEFT, high, RIGHT - LEFT, top(evaluation.interval().low()) - high)
            .set("class", "interval"),
        Svg.line("chance", LEFT, chance, RIGHT, chance),
        Svg.line("overall", LEFT, overall, RIGHT, overall),
        Svg.text(
            "note start",
            RIGHT + 7,
            chance + push + 4,
            "chance " + Numbers.score(evaluation.chance())),
        Svg.text(
            "note start accent",
            RIGHT + 7,
            overall - push + 4,
            "overall " + Numbers.score(evaluation.balancedAccuracy())));
  }

  private void draw(ParticipantScores person, double x) {
    double y = top(person.balancedAccuracy());
    boolean complete = person.classes() >= evaluation.perClass().size();
    if (complete) {
      picture.add(Svg.line("stem", x, top(evaluation.chance()), x, y));
    }
    picture.add(
        Svg.circle(complete ? "dot" : "dot hollow", x, y, Math.max(2.5, Math.min(6, slot / 2.5)))
            .add(
                Svg.hover(person.participant() + ": " + Numbers.score(person.balancedAccuracy()))));
    if (!slanted) {
      picture.add(Svg.text("tick", x, FLOOR + 18, person.participant(), MOST_CHARACTERS));
    } else if (slot >= LEAST_NAMED_WIDTH) {
      picture.add(
          Svg.text("tick end", 0, 0, person.participant(), MOST_CHARACTERS)
              .set("transform", "translate(" + Svg.point(x + 3, FLOOR + 13) + ") rotate(-50)"));
    }
  }

  private static double top(double score) {
    return FLOOR - score * (FLOOR - TOP);
  }
}
