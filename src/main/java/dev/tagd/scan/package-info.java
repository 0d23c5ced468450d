/**
 * Walks folders and compares them with the index: what stayed, what left, what came, and what
 * changed in the stores. Nothing here writes into a tree. Start at {@link
 * dev.tagd.scan.TreeScanner}.
 */
@NullMarked
package dev.tagd.scan;

import org.jspecify.annotations.NullMarked;
