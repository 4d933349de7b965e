/** The mark that sets internal code apart from the public API. */
@NullMarked
package org.qsdp.annotation;

import org.jspecify.annotations.NullMarked;
