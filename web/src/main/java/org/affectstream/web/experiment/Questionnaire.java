package org.affectstream.web.experiment;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.util.List;
import java.util.Objects;
import org.affectstream.core.base.InputException;
import org.affectstream.web.http.Replies;
import org.jspecify.annotations.Nullable;

/**
 * Questions to answer before the baseline. An answer scores its option's place in the list, counted
 * from 0, unless the question gives scores.
 *
 * @param options for each question that has none of its own
 * @param cutOff whoever scores this much or more in all takes no part; null if everyone does
 */
record Questionnaire(
    @JsonSetter(nulls = Nulls.SET) @Nullable String title,
    @JsonSetter(nulls = Nulls.SET) @Nullable List<String> options,
    List<Question> questions,
    @JsonSetter(nulls = Nulls.SET) @Nullable Double cutOff) {
  private static final int MOST_QUESTIONS = 100;
  private static final int MOST_OPTIONS = 11;

  /**
   * @param scores shape [options]
   */
  record Question(
      String text,
      @JsonSetter(nulls = Nulls.SET) @Nullable List<String> options,
      @JsonSetter(nulls = Nulls.SET) @Nullable List<Double> scores) {
    /** In a file, a question that needs nothing else may be just its text. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static Question of(String text) {
      return new Question(text, null, null);
    }

    Question {
      if (Replies.required(text, "a question's text").isBlank()) {
        throw new InputException("a question's text is blank");
      }
    }
  }

  Questionnaire {
    if (Replies.required(questions, "'questions'").isEmpty() || questions.size() > MOST_QUESTIONS) {
      throw new InputException("there must be 1 to " + MOST_QUESTIONS + " questions");
    }
    List<String> shared = options;
    questions = questions.stream().map(question -> completed(question, shared)).toList();
  }

  /**
   * @param answers shape [questions]: each the place of an option, from 0
   */
  double score(List<Integer> answers) {
    if (answers.size() != questions.size()) {
      throw new InputException(
          "there are " + questions.size() + " questions, but " + answers.size() + " answers");
    }
    double total = 0;
    for (int q = 0; q < questions.size(); q++) {
      Question question = questions.get(q);
      Integer answer = answers.get(q);
      int count = Objects.requireNonNull(question.options()).size();
      if (answer == null || answer < 0 || answer >= count) {
        throw new InputException(
            "answer " + (q + 1) + " must be from 0 to " + (count - 1) + ", got " + answer);
      }
      total += question.scores() == null ? (double) answer : question.scores().get(answer);
    }
    return total;
  }

  boolean excludes(double score) {
    return cutOff != null && score >= cutOff;
  }

  /** As a participant may see it. */
  Questionnaire withoutScores() {
    return new Questionnaire(
        title,
        options,
        questions.stream().map(each -> new Question(each.text(), each.options(), null)).toList(),
        null);
  }

  private static Question completed(Question question, @Nullable List<String> shared) {
    Replies.required(question, "a question");
    List<String> options = question.options() == null ? shared : question.options();
    String which = "the question '" + question.text() + "' ";
    if (options == null
        || options.size() < 2
        || options.size() > MOST_OPTIONS
        || options.stream().anyMatch(option -> option == null || option.isBlank())) {
      throw new InputException(which + "needs 2 to " + MOST_OPTIONS + " options, none blank");
    }
    List<Double> scores = question.scores();
    if (scores != null
        && (scores.size() != options.size() || scores.stream().anyMatch(Objects::isNull))) {
      throw new InputException(which + "needs one score for each of its options, or none");
    }
    return new Question(question.text(), options, scores);
  }
}
