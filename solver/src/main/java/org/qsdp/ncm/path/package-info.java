/** The recentred HKM method, which follows the central path of any NCM problem. */
@Internal
@NullMarked
package org.qsdp.ncm.path;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
