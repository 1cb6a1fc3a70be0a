/* Messages about names, kinds, types and patterns. */
