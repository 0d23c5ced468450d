/**
 * Makes the copies of a file agree on their tags, in the index. {@link dev.tagd.merge.Merge} is
 * pure, and the other classes feed it and apply its result.
 */
@NullMarked
package dev.tagd.merge;

import org.jspecify.annotations.NullMarked;
