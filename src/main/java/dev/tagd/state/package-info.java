/**
 * What is known of a content's tags, and the one merge of that knowledge: {@link
 * dev.tagd.state.TagState}. A {@link dev.tagd.state.LineRecord} carries it in a sidecar. Nothing
 * here reads the disk or the index.
 */
@NullMarked
package dev.tagd.state;

import org.jspecify.annotations.NullMarked;
