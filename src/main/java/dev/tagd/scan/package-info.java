/**
 * From the disk to the index: what changed, what moved, what each file's hash is, and which tags
 * follow from all that. Nothing here writes into a tree. {@link dev.tagd.scan.Workspace} is the one
 * door to changing the index.
 */
@NullMarked
package dev.tagd.scan;

import org.jspecify.annotations.NullMarked;
