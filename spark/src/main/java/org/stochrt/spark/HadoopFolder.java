package org.stochrt.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;

/** A folder of text files on any of Hadoop's file systems. */
final class HadoopFolder {
  /** Readers in Hadoop and Spark pass over a name that starts with an underscore. */
  static final String TEMPORARY = "_temporary";

  interface Content {
    void writeTo(Writer out) throws IOException;
  }

  private final FileSystem files;
  private final Path path;

  HadoopFolder(Path path, Configuration hadoop) throws IOException {
    FileSystem found = path.getFileSystem(hadoop);
    // The local one keeps a checksum file beside each file, and cannot rename the two at once.
    files = found instanceof LocalFileSystem local ? local.getRawFileSystem() : found;
    this.path = files.makeQualified(path);
  }

  /** Returns a path that means the same on every machine, whatever its working directory. */
  Path path() {
    return path;
  }

  boolean isFolder() throws IOException {
    return files.exists(path) && files.getFileStatus(path).isDirectory();
  }

  List<String> names() throws IOException {
    List<String> names = new ArrayList<>();
    try {
      for (RemoteIterator<FileStatus> all = files.listStatusIterator(path); all.hasNext(); ) {
        names.add(all.next().getPath().getName());
      }
    } catch (FileNotFoundException e) {
      if (files.exists(path)) {
        throw e;
      }
    }
    return names;
  }

  BufferedReader read(String name) throws IOException {
    return new BufferedReader(new InputStreamReader(files.open(new Path(path, name)), UTF_8));
  }

  void overwrite(String name, Content content) throws IOException {
    write(new Path(path, name), content);
  }

  /**
   * Writes a file that appears whole or not at all. Attempts that race, as after an executor is
   * given up for lost, write the same text, so it does not matter which one wins.
   */
  void commit(String name, Content content) throws IOException {
    var draft = new Path(new Path(path, TEMPORARY), UUID.randomUUID().toString());
    var target = new Path(path, name);
    try {
      write(draft, content);
      if (!files.rename(draft, target)) {
        throw new IOException("cannot rename " + draft + " to " + target);
      }
    } catch (IOException e) {
      if (!files.exists(target)) {
        throw e;
      }
    }
  }

  /** Removes what attempts left behind that failed or lost a race. */
  void removeDrafts() throws IOException {
    files.delete(new Path(path, TEMPORARY), true);
  }

  private void write(Path file, Content content) throws IOException {
    try (Writer out = new BufferedWriter(new OutputStreamWriter(files.create(file), UTF_8))) {
      content.writeTo(out);
    }
  }
}
