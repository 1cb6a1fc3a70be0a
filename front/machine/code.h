/* What the code generator makes of a program. */
#ifndef FRONT_MACHINE_CODE_H
#define FRONT_MACHINE_CODE_H

#include "front/machine/bytecode.h"
#include "ir/support/table.h"
#include "ir/support/vector.h"

typedef struct Testcase {
    const Decl *declaration;
    uint32_t site;
    uint32_t root; /* its closure, which gives the module and the cycles; GEM_NONE if not reached */
} Testcase;

typedef struct Code {
    GEM_VECTOR(Routine *) routines;
    GEM_VECTOR(CodeSite) sites;
    GemTable position_index;                      /* of the sites that belong to no instruction */
    GEM_VECTOR(const Constructor *) constructors; /* by atom, from FIRST_CONSTRUCTOR_ATOM */
    GEM_VECTOR(Testcase) testcases;
    uint32_t largest_frame;
    bool has_delayed_parameters;
} Code;

#endif
