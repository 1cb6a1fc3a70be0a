/* What a new file takes from the one that it replaces. */
#ifndef TOOLS_COMMON_INHERIT_H
#define TOOLS_COMMON_INHERIT_H

#include "ir/support/context.h"

#include <sys/stat.h>

/* As much as this user and the file system allow of the owner, group, mode, access control list
 * and other extended attributes. */
void inherit_access(GemContext *context, int descriptor, const char *old_path,
                    const struct stat *old);

#endif
