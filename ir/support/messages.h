/* The catalogue of messages, a part for each stage. An entry is a code and a format:
 *     #define MSG_UNKNOWN_NAME "unknown-name", "there is no `%s` here"
 * Codes are stable, since editors see them. Every code has a tested example. */
#ifndef IR_SUPPORT_MESSAGES_H
#define IR_SUPPORT_MESSAGES_H

#include "ir/support/messages/command.h"
#include "ir/support/messages/evaluation.h"
#include "ir/support/messages/files.h"
#include "ir/support/messages/ir_file.h"
#include "ir/support/messages/loading.h"
#include "ir/support/messages/netlist.h"
#include "ir/support/messages/simulation.h"
#include "ir/support/messages/syntax.h"
#include "ir/support/messages/targets.h"
#include "ir/support/messages/types.h"

#endif
