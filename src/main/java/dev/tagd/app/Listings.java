package dev.tagd.app;

import dev.tagd.fs.HashAlgorithm;
import dev.tagd.hashindex.Lister;
import dev.tagd.index.Index;

/** Hashes any tree, and opens only the files whose hashes the index does not have. */
public final class Listings implements AutoCloseable {
  private final Index index;
  private final Lister lister;

  Listings(Host host, Caller caller, HashAlgorithm algorithm) {
    this.index = Index.reader(host.state());
    this.lister = new Lister(algorithm, index.hashCache(), caller::fail);
  }

  /** Its new hashes are kept only if they are given to {@link Upkeep#cacheHashes}. */
  public Lister lister() {
    return lister;
  }

  @Override
  public void close() {
    index.close();
  }
}
