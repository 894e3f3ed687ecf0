package org.affectstream.core.model;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import java.io.IOException;
import java.util.function.Function;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.classifier.Classifier;
import org.affectstream.core.classifier.ClassifierKind;
import org.affectstream.core.classifier.Classifiers;
import org.affectstream.core.classifier.Predictor;
import org.affectstream.core.recipe.Extractor;
import org.affectstream.core.recipe.Recipe;
import org.affectstream.core.recipe.RecipeKind;

/**
 * The JSON of the parts whose class varies: {@code {"name": "lda", "settings": {...}}}, with
 * "weights" for what is fitted. A name is looked up in {@link Recipes} or {@link Classifiers}, so a
 * file can never name a Java class.
 */
final class Parts {
  private static final String NAME = "name";
  private static final String SETTINGS = "settings";
  private static final String WEIGHTS = "weights";

  private Parts() {}

  static final class RecipeReader extends JsonDeserializer<Named<Recipe>> {
    @Override
    public Named<Recipe> deserialize(JsonParser in, DeserializationContext context)
        throws IOException {
      return read(in, context, SETTINGS, name -> Recipes.named(name).defaults().getClass());
    }
  }

  static final class ClassifierReader extends JsonDeserializer<Named<Classifier>> {
    @Override
    public Named<Classifier> deserialize(JsonParser in, DeserializationContext context)
        throws IOException {
      return read(in, context, SETTINGS, name -> Classifiers.stored(name).defaults().getClass());
    }
  }

  static final class ExtractorReader extends JsonDeserializer<Extractor> {
    @Override
    public Extractor deserialize(JsonParser in, DeserializationContext context) throws IOException {
      return Parts.<Extractor>read(in, context, WEIGHTS, name -> Recipes.named(name).extractor())
          .settings();
    }
  }

  static final class PredictorReader extends JsonDeserializer<Predictor> {
    @Override
    public Predictor deserialize(JsonParser in, DeserializationContext context) throws IOException {
      return Parts.<Predictor>read(
              in, context, WEIGHTS, name -> Classifiers.stored(name).predictor())
          .settings();
    }
  }

  static final class ExtractorWriter extends JsonSerializer<Extractor> {
    @Override
    public void serialize(Extractor extractor, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      Stream<String> names =
          Recipes.ALL.stream()
              .filter(kind -> kind.extractor().isInstance(extractor))
              .map(RecipeKind::name);
      write(names, extractor, out, provider);
    }
  }

  static final class PredictorWriter extends JsonSerializer<Predictor> {
    @Override
    public void serialize(Predictor predictor, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      Stream<String> names =
          Stream.concat(Classifiers.ALL.stream(), Stream.of(Classifiers.IMPORTED))
              .filter(kind -> kind.predictor().isInstance(predictor))
              .map(ClassifierKind::name);
      write(names, predictor, out, provider);
    }
  }

  private static <T> Named<T> read(
      JsonParser in,
      DeserializationContext context,
      String member,
      Function<String, Class<? extends T>> classOf)
      throws IOException {
    String name = NAME.equals(in.nextFieldName()) ? in.nextTextValue() : null;
    if (name != null && member.equals(in.nextFieldName())) {
      in.nextToken();
      T value = context.readValue(in, classOf.apply(name));
      if (in.nextToken() == JsonToken.END_OBJECT) {
        return new Named<>(name, value);
      }
    }
    throw new InputException("expected '" + NAME + "' and then '" + member + "'");
  }

  /** Kinds may share a class of weights; the first in the list then names it. */
  private static void write(
      Stream<String> names, Object weights, JsonGenerator out, SerializerProvider provider)
      throws IOException {
    String unlisted = weights.getClass().getName() + " is in no list, so it cannot be saved";
    out.writeStartObject();
    out.writeStringField(
        NAME, names.findFirst().orElseThrow(() -> new IllegalStateException(unlisted)));
    provider.defaultSerializeField(WEIGHTS, weights, out);
    out.writeEndObject();
  }
}
