/* Other people's files name the top's ports, and a black box with all that it has. */
#ifndef BACKENDS_COMMON_RENAMING_H
#define BACKENDS_COMMON_RENAMING_H

#include <gemini/backend.h>

/* Takes the names that a module was given, and warns of each such name that is not the source's.
 * Verilog's `\name ` is the same name. The result `out`, which the source never named, is exempt.
 */
void warn_of_renaming(const GemJob *job, uint32_t module, GemText name, const GemText *inputs,
                      const GemText *outputs, const GemText *parameters);

#endif
