package org.stochrt.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;

/**
 * A plug-in that holds one executor in the middle of a part, once another part is finished, and
 * says which. So the test kills at a known point, however fast the machine is.
 */
public final class StallingPolicy implements Scheduler {
  /** The variable that names the test's folder. Only executors have it. */
  static final String FOLDER = "STALLING_FOLDER";

  @Override
  public String name() {
    return "stalling";
  }

  @Override
  public String description() {
    return "the task with the shorter period wins";
  }

  @Override
  public Ranking ranking(Context context) {
    String folder = System.getenv(FOLDER);
    if (folder != null && context.tasks().size() == 4 && isFirstToStall(Path.of(folder))) {
      while (true) {
        LockSupport.park();
      }
    }
    return Ranking.perTask(task -> task.period().mean());
  }

  private static boolean isFirstToStall(Path folder) {
    try (Stream<Path> files = Files.list(folder.resolve("out"))) {
      if (files.noneMatch(file -> file.getFileName().toString().startsWith("part-"))) {
        return false;
      }
      Files.writeString(
          folder.resolve("stalled"),
          ProcessHandle.current().pid() + "\n",
          StandardOpenOption.CREATE_NEW);
      return true;
    } catch (FileAlreadyExistsException e) {
      return false;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
