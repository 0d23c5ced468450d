/**
 * The places beside a file that hold its own tags: the folder's sidecar, and extended attributes.
 * This package reads and writes their formats; what a change in one means is decided by {@link
 * dev.tagd.decide.Decide}.
 */
@NullMarked
package dev.tagd.store;

import org.jspecify.annotations.NullMarked;
