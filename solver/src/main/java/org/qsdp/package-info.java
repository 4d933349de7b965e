/** The entry point: {@link org.qsdp.Solver} picks a method, runs it and checks its answer. */
@NullMarked
package org.qsdp;

import org.jspecify.annotations.NullMarked;
