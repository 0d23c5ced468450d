/**
 * The one way to change the index: {@link dev.tagd.engine.IndexWriter} runs a {@link
 * dev.tagd.engine.Transaction} under the lock. Before that commits, derived tags and groups of
 * copies are brought up to date. Own tags change only through {@link dev.tagd.engine.OwnTags}.
 */
@NullMarked
package dev.tagd.engine;

import org.jspecify.annotations.NullMarked;
