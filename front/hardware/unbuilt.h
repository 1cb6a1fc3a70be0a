/* Forms that have no hardware yet. */
#ifndef FRONT_HARDWARE_UNBUILT_H
#define FRONT_HARDWARE_UNBUILT_H

#include "front/hardware/values.h"

#define MSG_UNBUILT "unbuilt", "this form cannot be built yet"

#endif
