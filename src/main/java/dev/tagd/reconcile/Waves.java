package dev.tagd.reconcile;

import dev.tagd.fs.Bytes;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.HashAlgorithm;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Orders steps so that names can be exchanged, and passed round longer cycles. */
public final class Waves {
  private static final String PARKING_PREFIX = "tagd-moving-";

  private Waves() {}

  /**
   * Splits a plan into waves for {@link Transfer}. Files that are in the way, and are to go anyway,
   * are first parked under names that anyone can see; then all that keeps its source is done; then
   * the rest.
   */
  public static List<List<Step>> of(List<Step> plan) {
    Set<FilePath> needed =
        FilePath.withAncestors(plan.stream().filter(Step::createsTarget).map(Step::to).toList());
    Map<FilePath, FilePath> parked = new LinkedHashMap<>();
    plan.stream()
        .filter(step -> step.removesSource() && needed.contains(step.from()))
        .forEach(step -> parked.put(step.from(), parkingFor(step.from())));
    List<Step> parking =
        parked.entrySet().stream()
            .map(move -> new Step(Step.Kind.MOVE, move.getKey(), move.getValue(), false))
            .toList();
    List<Step> rest =
        plan.stream()
            .map(
                step ->
                    new Step(
                        step.kind(),
                        parked.getOrDefault(step.from(), step.from()),
                        step.to(),
                        step.replace()))
            .toList();
    return List.of(
        parking,
        rest.stream().filter(step -> !step.removesSource()).toList(),
        rest.stream().filter(step -> step.kind() == Step.Kind.MOVE).toList(),
        rest.stream().filter(step -> step.kind() == Step.Kind.ABSORB).toList());
  }

  /** The same for every run, so that tags written ahead by a killed run meet their file. */
  private static FilePath parkingFor(FilePath path) {
    String name = path.name();
    String ending = name.substring(Math.max(0, name.lastIndexOf('.')));
    String hash = HashAlgorithm.SHA256.hash(Bytes.encode(name)).toString();
    return path.parent()
        .child(
            PARKING_PREFIX
                + hash.substring(hash.length() - 12)
                + (ending.matches("\\.\\w{1,8}") ? ending : ""));
  }
}
