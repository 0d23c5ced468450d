/**
 * The file system: paths that keep every byte, stat, hashing, atomic writes and extended
 * attributes. The few native calls are here. Nothing here knows of tags.
 */
@NullMarked
package dev.tagd.fs;

import org.jspecify.annotations.NullMarked;
