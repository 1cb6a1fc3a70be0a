#include "tools/common/inherit.h"

#include <unistd.h>

#ifdef __linux__
#include <sys/xattr.h>

enum { LONGEST_ATTRIBUTE = 64 << 10 };

static const char access_list[] = "system.posix_acl_access";

/* The others under `security.` vouch for the old contents. */
static bool is_passed_on(const char *name, bool has_group)
{
    if (!strcmp(name, access_list))
        return has_group;
    return strncmp(name, "security.", strlen("security.")) != 0 ||
           !strcmp(name, "security.selinux");
}

/* The folder may have given the new file a list that the old one did not have. */
static void copy_attributes(GemContext *context, int descriptor, const char *path, bool has_group)
{
    (void)fremovexattr(descriptor, access_list);
    if (listxattr(path, NULL, 0) <= 0)
        return;
    char *names = gem_resize(context, NULL, 2, LONGEST_ATTRIBUTE),
         *value = names + LONGEST_ATTRIBUTE;
    ssize_t length = listxattr(path, names, LONGEST_ATTRIBUTE);
    for (const char *name = names; name - names < length; name += strlen(name) + 1) {
        ssize_t size = getxattr(path, name, value, LONGEST_ATTRIBUTE);
        if (size >= 0 && is_passed_on(name, has_group))
            (void)fsetxattr(descriptor, name, value, (size_t)size, 0);
    }
    gem_free(context, names);
}
#else
#define copy_attributes(context, descriptor, path, has_group) ((void)(context), (void)(path))
#endif

/* Only a privileged user can give a file away, but anyone can give it to a group of their own.
 * What the old group was allowed beyond everyone else does not pass to another. */
void inherit_access(GemContext *context, int descriptor, const char *old_path,
                    const struct stat *old)
{
    bool has_owner = !fchown(descriptor, old->st_uid, (gid_t)-1);
    bool has_group = !fchown(descriptor, (uid_t)-1, old->st_gid);
    mode_t mode = old->st_mode & (has_owner ? 07777 : 07777 & ~S_ISUID);
    if (!has_group)
        mode &= ~(mode_t)(S_ISGID | S_IRWXG) | (mode & S_IRWXO) << 3;
    copy_attributes(context, descriptor, old_path, has_group);
    (void)fchmod(descriptor, mode);
}
