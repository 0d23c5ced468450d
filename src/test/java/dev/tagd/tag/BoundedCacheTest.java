package dev.tagd.tag;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BoundedCacheTest {
  @Test
  void dropsTheValueThatWasUsedLongestAgo() {
    BoundedCache<String, String> cache = new BoundedCache<>(2);
    List<String> computed = new ArrayList<>();
    for (String key : List.of("a", "b", "a", "c", "a", "b")) {
      assertThat(
              cache.get(
                  key,
                  missing -> {
                    computed.add(missing);
                    return missing + "!";
                  }))
          .isEqualTo(key + "!");
    }
    assertThat(computed).containsExactly("a", "b", "c", "b");
    assertThat(cache.mayHaveHeld("c")).isTrue();
    cache.clear();
    assertThat(cache.mayHaveHeld("c")).isFalse();
  }
}
