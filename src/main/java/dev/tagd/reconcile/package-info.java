/**
 * From the index to the disk: the merge across copies, the writer that brings stores into line, and
 * the edits that commands make. {@link dev.tagd.reconcile.Merge} is pure; the rest is the shell
 * around it.
 */
@NullMarked
package dev.tagd.reconcile;

import org.jspecify.annotations.NullMarked;
