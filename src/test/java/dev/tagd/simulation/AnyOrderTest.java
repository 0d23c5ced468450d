package dev.tagd.simulation;

import dev.tagd.testing.Sandboxed;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random steps in any order, against what a person means by them. */
class AnyOrderTest extends Sandboxed {
  static IntStream seeds() {
    int first = Integer.getInteger("tagd.seed", 1);
    return IntStream.range(first, first + Integer.getInteger("tagd.sequences", 30));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void tagsEndUpWhereThePersonMeantThem(int seed) {
    box.requireAttributes();
    new AnyOrder(box, seed).run();
  }
}
