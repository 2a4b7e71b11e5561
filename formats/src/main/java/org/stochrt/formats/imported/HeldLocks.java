package org.stochrt.formats.imported;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.stochrt.api.Step;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.formats.notes.Notes;

/** The locks that a file's jobs take, less those that a task set cannot hold. */
public final class HeldLocks {
  private static final String UNPAIRED = "are not taken and freed in the same job";

  private final Notes notes;
  private final boolean maySleep;
  private final Set<String> held = new HashSet<>();
  private final SetMultimap<String, String> users = LinkedHashMultimap.create();
  private final SetMultimap<String, Optional<String>> cores = LinkedHashMultimap.create();
  private final Set<String> refused = new HashSet<>();

  /** Starts with no lock, under a protocol that lets a holder sleep or not. */
  public HeldLocks(Notes notes, boolean maySleep) {
    this.notes = notes;
    this.maySleep = maySleep;
  }

  /**
   * Adds the steps of one of a task's jobs.
   *
   * @param core its core, or nothing if it runs on several
   */
  public void add(String task, Optional<String> core, List<Step<DistributionSpec>> steps) {
    Set<String> open = new HashSet<>();
    for (Step<DistributionSpec> step : steps) {
      if (step.kind().namesLock()) {
        users.put(step.name(), task);
        cores.put(step.name(), core);
        if (!(step.kind() == Step.Kind.LOCK ? open.add(step.name()) : open.remove(step.name()))) {
          refuse(task, step.name(), UNPAIRED);
        }
      } else if (step.kind().isTimed() || step.kind() == Step.Kind.JOIN) {
        held.addAll(open);
        if (!maySleep && step.kind() != Step.Kind.RUN) {
          open.forEach(lock -> refuse(task, lock, "are held during a wait"));
        }
      }
    }
    open.forEach(lock -> refuse(task, lock, UNPAIRED));
  }

  /** Leaves a lock out for all its users, because of what it does in one of them. */
  public void refuse(String task, String lock, String reason) {
    users.put(lock, task);
    refused.add(lock);
    notes.onCore(task, EITHER, "the locks of %s that " + reason + " are not modelled");
  }

  /** Returns a job's steps without the locks that cannot block, once all jobs have been added. */
  public List<Step<DistributionSpec>> kept(String task, List<Step<DistributionSpec>> steps) {
    for (String lock : users.keySet()) {
      if (users.containsEntry(lock, task) && !isModelled(lock) && users.get(lock).size() > 1) {
        notes.onCore(
            task,
            EITHER,
            "the waits of %s for locks"
                + (refused.contains(lock) ? "" : " that are used on several cores")
                + " are not modelled");
      }
    }
    return steps.stream()
        .filter(step -> !step.kind().namesLock() || canBlock(step.name()))
        .toList();
  }

  /** Returns the users of each lock that can block. */
  public List<Set<String>> contenders() {
    return users.keySet().stream().filter(this::canBlock).map(users::get).toList();
  }

  private boolean canBlock(String lock) {
    return isModelled(lock) && held.contains(lock);
  }

  private boolean isModelled(String lock) {
    return !refused.contains(lock)
        && users.get(lock).size() > 1
        && cores.get(lock).size() == 1
        && !cores.containsEntry(lock, Optional.empty());
  }
}
