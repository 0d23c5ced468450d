/**
 * Tags across machines, through a PostgreSQL database. Each content in the outbox is read here,
 * merged with the hub's row in a transaction there, and the result is taken in here. No call to the
 * hub runs under the index's lock.
 */
@NullMarked
package dev.tagd.hub;

import org.jspecify.annotations.NullMarked;
